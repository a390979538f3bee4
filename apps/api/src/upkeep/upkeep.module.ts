import { Module } from '@nestjs/common';
import { ImportingController } from './importing.controller';
import { MergingController } from './merging.controller';
import { TagWritingController } from './tag-writing.controller';
import { TidyController } from './tidy.controller';
import { UpkeepController } from './upkeep.controller';

@Module({
  controllers: [
    UpkeepController,
    MergingController,
    TagWritingController,
    TidyController,
    ImportingController,
  ],
})
export class UpkeepModule {}
