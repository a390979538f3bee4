import { Module } from '@nestjs/common';
import { EventsController } from './events.controller';
import { HistoryController } from './history.controller';

@Module({ controllers: [HistoryController, EventsController] })
export class HistoryModule {}
