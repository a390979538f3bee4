import type { Type } from '@nestjs/common';
import { PresetsController } from './presets.controller';
import { ProfilesController } from './profiles.controller';
import { TargetsController } from './targets.controller';

export const ENCODING_CONTROLLERS: Type[] = [ProfilesController, TargetsController, PresetsController];
