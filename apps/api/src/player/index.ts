import type { Type } from '@nestjs/common';

export const PLAYER_CONTROLLERS: Type[] = [];
