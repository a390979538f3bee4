import type { Type } from '@nestjs/common';

export const DASHBOARD_CONTROLLERS: Type[] = [];
