import { Module } from '@nestjs/common';
import { DevicesController } from './devices.controller';
import { PresetsController } from './presets.controller';
import { ProfilesController } from './profiles.controller';
import { TargetsController } from './targets.controller';

@Module({ controllers: [DevicesController, ProfilesController, TargetsController, PresetsController] })
export class TransferModule {}
