import type { Type } from '@nestjs/common';
import { PlayerController } from './player.controller';

export const PLAYER_CONTROLLERS: Type[] = [PlayerController];
