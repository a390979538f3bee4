import { Module } from '@nestjs/common';
import { BackupsController } from './backups.controller';
import { DashboardController } from './dashboard.controller';
import { JobsController } from './jobs.controller';
import { Metrics } from './metrics';
import { OperationsController } from './operations.controller';
import { SettingsController } from './settings.controller';

@Module({
  controllers: [
    OperationsController,
    DashboardController,
    BackupsController,
    JobsController,
    SettingsController,
  ],
  providers: [Metrics],
})
export class OperationsModule {}
