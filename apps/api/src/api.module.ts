import { JOB_QUEUE, LIBRARY, type Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { Module, type DynamicModule } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { AccessGuard } from './access/access.guard';
import { AccountsModule } from './accounts/accounts.module';
import { AlbumsModule } from './albums/albums.module';
import { FrontModule } from './front/front.module';
import { HistoryModule } from './history/history.module';
import { InputPipe } from './http/input.pipe';
import { STOPPING } from './http/listening';
import { ProblemFilter } from './http/problems';
import { ListeningModule } from './listening/listening.module';
import { OperationsModule } from './operations/operations.module';
import { RemoteModule } from './remote/remote.module';
import { SearchModule } from './search/search.module';
import { SharingModule } from './sharing/sharing.module';
import { SheetModule } from './sheet/sheet.module';
import { SourcesModule } from './sources/sources.module';
import { StreamingModule } from './streaming/streaming.module';
import { SubsonicModule } from './subsonic/subsonic.module';
import { TracksModule } from './tracks/tracks.module';
import { TransferModule } from './transfer/transfer.module';
import { UpkeepModule } from './upkeep/upkeep.module';

@Module({
  imports: [
    FrontModule,
    AccountsModule,
    TracksModule,
    AlbumsModule,
    StreamingModule,
    HistoryModule,
    ListeningModule,
    SharingModule,
    SourcesModule,
    RemoteModule,
    SearchModule,
    SheetModule,
    TransferModule,
    UpkeepModule,
    OperationsModule,
    SubsonicModule,
  ],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_PIPE, useClass: InputPipe },
    { provide: APP_FILTER, useClass: ProblemFilter },
  ],
})
export class ApiModule {
  /** The nulls are for a preview, which only lists the routes. */
  static serving(library: Library | null, queue: JobQueue | null, stopping: AbortSignal): DynamicModule {
    return {
      module: ApiModule,
      global: true,
      exports: [LIBRARY, JOB_QUEUE, STOPPING],
      providers: [
        { provide: LIBRARY, useValue: library },
        { provide: JOB_QUEUE, useValue: queue },
        { provide: STOPPING, useValue: stopping },
      ],
    };
  }
}
