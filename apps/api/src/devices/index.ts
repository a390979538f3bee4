import type { Type } from '@nestjs/common';

export const DEVICES_CONTROLLERS: Type[] = [];
