import { Module } from '@nestjs/common';
import { CataloguesController } from './catalogues.controller';
import { EntriesController } from './entries.controller';
import { PodcastsController } from './podcasts.controller';
import { RadioController } from './radio.controller';

@Module({ controllers: [EntriesController, RadioController, PodcastsController, CataloguesController] })
export class RemoteModule {}
