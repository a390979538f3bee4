import type { Type } from '@nestjs/common';
import { DashboardController } from './dashboard.controller';

export const DASHBOARD_CONTROLLERS: Type[] = [DashboardController];
