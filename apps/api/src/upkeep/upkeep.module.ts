import { Module } from '@nestjs/common';
import { ImportingController } from './importing.controller';
import { TagWritingController } from './tag-writing.controller';
import { UpkeepController } from './upkeep.controller';

@Module({ controllers: [UpkeepController, TagWritingController, ImportingController] })
export class UpkeepModule {}
