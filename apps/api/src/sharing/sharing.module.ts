import { Module } from '@nestjs/common';
import { SharesController } from './shares.controller';
import { VisitorsController } from './visitors.controller';

@Module({ controllers: [SharesController, VisitorsController] })
export class SharingModule {}
