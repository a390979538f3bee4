import type { Type } from '@nestjs/common';
import { DashboardController } from './dashboard.controller';
import { VisitorController } from './visitor.controller';

export const DASHBOARD_CONTROLLERS: Type[] = [DashboardController, VisitorController];
