import { Module } from '@nestjs/common';
import { GoogleController } from './google.controller';
import { SourcesController } from './sources.controller';
import { WebhooksController } from './webhooks.controller';

@Module({ controllers: [SourcesController, WebhooksController, GoogleController] })
export class SourcesModule {}
