import { Module } from '@nestjs/common';
import { CoversController } from './covers.controller';
import { DownloadsController } from './downloads.controller';
import { ExtrasController } from './extras.controller';
import { StreamingController } from './streaming.controller';

@Module({ controllers: [StreamingController, CoversController, ExtrasController, DownloadsController] })
export class StreamingModule {}
