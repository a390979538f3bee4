import type { Type } from '@nestjs/common';
import { AccountsController } from './accounts.controller';

export const ACCOUNTS_CONTROLLERS: Type[] = [AccountsController];
