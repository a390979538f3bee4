import { Module } from '@nestjs/common';
import { BrowseController } from './browse.controller';
import { KeywordsController } from './keywords.controller';
import { TracksController } from './tracks.controller';

@Module({ controllers: [TracksController, BrowseController, KeywordsController] })
export class TracksModule {}
