import type { Type } from '@nestjs/common';
import { SubsonicController } from './subsonic.controller';

export const SUBSONIC_CONTROLLERS: Type[] = [SubsonicController];
