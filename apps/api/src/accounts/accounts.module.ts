import { Module } from '@nestjs/common';
import { AccountsController } from './accounts.controller';
import { MeController } from './me.controller';
import { SignInController } from './sign-in.controller';

@Module({ controllers: [SignInController, MeController, AccountsController] })
export class AccountsModule {}
