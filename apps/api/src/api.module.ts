import { JOB_QUEUE, LIBRARY } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { Module, RequestMethod } from '@nestjs/common';
import type { DynamicModule, MiddlewareConsumer, NestModule } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { AccessGuard } from './access/access.guard';
import { ACCOUNTS_CONTROLLERS } from './accounts';
import { AlbumsController } from './albums/albums.controller';
import { marksController } from './albums/marks.controller';
import { BrowseController } from './browse/browse.controller';
import { CataloguesController } from './catalogues/catalogues.controller';
import { CoversController } from './covers/covers.controller';
import { DASHBOARD_CONTROLLERS } from './dashboard';
import { DEVICES_CONTROLLERS } from './devices';
import { ENCODING_CONTROLLERS } from './encoding';
import { EntriesController } from './entries/entries.controller';
import { EventsController } from './events/events.controller';
import { ExtrasController } from './extras/extras.controller';
import { FrontController } from './front/front.controller';
import { OpenApiDocument } from './front/openapi-document';
import { serveWebApp } from './front/web-app';
import { GoogleController } from './google/google.controller';
import { HistoryController } from './history/history.controller';
import { InputPipe } from './http/input.pipe';
import { STOPPING } from './http/listening';
import { ProblemFilter } from './http/problems';
import { ImportingController } from './importing/importing.controller';
import { JobsController } from './jobs/jobs.controller';
import { KeywordsController } from './keywords/keywords.controller';
import { ListeningController } from './listening/listening.controller';
import { BackupsController } from './operations/backups.controller';
import { Metrics } from './operations/metrics';
import { OperationsController } from './operations/operations.controller';
import { PLAYER_CONTROLLERS } from './player';
import { PlaylistsController } from './playlists/playlists.controller';
import { PodcastsController } from './podcasts/podcasts.controller';
import { RadioController } from './radio/radio.controller';
import { SettingsController } from './settings/settings.controller';
import { SheetController } from './sheet/sheet.controller';
import { SourcesController } from './sources/sources.controller';
import { StreamingController } from './streaming/streaming.controller';
import { SUBSONIC_CONTROLLERS } from './subsonic';
import { TagWritingController } from './tag-writing/tag-writing.controller';
import { TracksController } from './tracks/tracks.controller';
import { UpkeepController } from './upkeep/upkeep.controller';
import { WebhooksController } from './webhooks/webhooks.controller';

@Module({
  controllers: [
    FrontController,
    TracksController,
    BrowseController,
    AlbumsController,
    marksController('album'),
    marksController('artist'),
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
    OperationsController,
    BackupsController,
    ...ACCOUNTS_CONTROLLERS,
    ...ENCODING_CONTROLLERS,
    ...DEVICES_CONTROLLERS,
    ...PLAYER_CONTROLLERS,
    ...DASHBOARD_CONTROLLERS,
    ...SUBSONIC_CONTROLLERS,
  ],
  providers: [
    OpenApiDocument,
    Metrics,
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_PIPE, useClass: InputPipe },
    { provide: APP_FILTER, useClass: ProblemFilter },
  ],
})
export class ApiModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(serveWebApp).forRoutes({ path: '{*path}', method: RequestMethod.GET });
  }

  /** The nulls are for a preview, which only lists the routes. */
  static serving(library: Library | null, queue: JobQueue | null, stopping: AbortSignal): DynamicModule {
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
