import { Module } from '@nestjs/common';
import { CoversController } from './covers.controller';
import { ExtrasController } from './extras.controller';
import { StreamingController } from './streaming.controller';

@Module({ controllers: [StreamingController, CoversController, ExtrasController] })
export class StreamingModule {}
