import type { Type } from '@nestjs/common';

export const SUBSONIC_CONTROLLERS: Type[] = [];
