import type { Type } from '@nestjs/common';
import { AccountsController } from './accounts.controller';
import { MeController } from './me.controller';
import { SignInController } from './sign-in.controller';

export const ACCOUNTS_CONTROLLERS: Type[] = [SignInController, MeController, AccountsController];
