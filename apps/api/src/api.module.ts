import { JOB_QUEUE, LIBRARY } from '@ledgerline/library';
import type { JobQueue, Library } from '@ledgerline/library';
import { Module } from '@nestjs/common';
import type { DynamicModule } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { AccessGuard } from './access/access.guard';
import { AccountsController } from './accounts/accounts.controller';
import { CataloguesController } from './catalogues/catalogues.controller';
import { EntriesController } from './entries/entries.controller';
import { BrowseController } from './browse/browse.controller';
import { EventsController } from './events/events.controller';
import { CoversController } from './covers/covers.controller';
import { ExtrasController } from './extras/extras.controller';
import { TagWritingController } from './tag-writing/tag-writing.controller';
import { FrontController } from './front/front.controller';
import { OpenApiDocument } from './front/openapi-document';
import { GoogleController } from './google/google.controller';
import { HistoryController } from './history/history.controller';
import { InputPipe } from './http/input.pipe';
import { STOPPING } from './http/listening';
import { ProblemFilter } from './http/problems';
import { ImportingController } from './importing/importing.controller';
import { JobsController } from './jobs/jobs.controller';
import { KeywordsController } from './keywords/keywords.controller';
import { ListeningController } from './listening/listening.controller';
import { PlaylistsController } from './playlists/playlists.controller';
import { PodcastsController } from './podcasts/podcasts.controller';
import { RadioController } from './radio/radio.controller';
import { SettingsController } from './settings/settings.controller';
import { SourcesController } from './sources/sources.controller';
import { StreamingController } from './streaming/streaming.controller';
import { SheetController } from './sheet/sheet.controller';
import { TracksController } from './tracks/tracks.controller';
import { UpkeepController } from './upkeep/upkeep.controller';
import { WebhooksController } from './webhooks/webhooks.controller';

@Module({
  controllers: [
    FrontController,
    TracksController,
    BrowseController,
    StreamingController,
    HistoryController,
    ListeningController,
    PlaylistsController,
    KeywordsController,
    SourcesController,
    UpkeepController,
    WebhooksController,
    GoogleController,
    EventsController,
    SettingsController,
    AccountsController,
    JobsController,
    SheetController,
    EntriesController,
    RadioController,
    PodcastsController,
    CataloguesController,
    CoversController,
    ExtrasController,
    TagWritingController,
    ImportingController,
  ],
  providers: [
    OpenApiDocument,
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_PIPE, useClass: InputPipe },
    { provide: APP_FILTER, useClass: ProblemFilter },
  ],
})
export class ApiModule {
  static serving(library: Library, queue: JobQueue, stopping: AbortSignal): DynamicModule {
    return {
      module: ApiModule,
      providers: [
        { provide: LIBRARY, useValue: library },
        { provide: JOB_QUEUE, useValue: queue },
        { provide: STOPPING, useValue: stopping },
      ],
    };
  }
}
