import type { Caller, Figures } from '@ledgerline/domain';
import { JOB_QUEUE, LIBRARY, type Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import {
  libraryFigures,
  listActivity,
  listChanges,
  listConcerns,
  listServerFolders,
} from '@ledgerline/upkeep';
import type { ActivityPage, BatchChanges, ServerFolder } from '@ledgerline/upkeep';
import { Controller, Get, Inject, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, PathPart, type Items } from '../http/schemas';
import {
  activityPage,
  activityQuery,
  batchChanges,
  figures,
  figuresQuery,
  folderQuery,
  serverFolder,
} from './dashboard-schemas';
import { concern, viewConcern, type ConcernView } from './remedies';

@Controller('api')
export class DashboardController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
  ) {}

  @Get('attention')
  @Route(listConcerns, 'What needs a person, and what mends it', { answers: itemsOf(concern) })
  async attention(@SignedIn() caller: Caller): Promise<Items<ConcernView>> {
    const concerns = await listConcerns(this.library, caller, this.queue);
    return { items: concerns.map((found) => viewConcern(found, caller)) };
  }

  @Get('activity')
  @Route(listActivity, 'The log by batch, in sentences, newest first', { answers: activityPage })
  activity(
    @SignedIn() caller: Caller,
    @Query({ schema: activityQuery }) { limit, cursor }: z.infer<typeof activityQuery>,
  ): Promise<ActivityPage> {
    return listActivity(this.library, caller, { limit, cursor: cursor ? Number(cursor) : undefined });
  }

  @Get('activity/:batch')
  @Route(listChanges, 'The first 100 changes of a batch', { answers: batchChanges })
  changes(@SignedIn() caller: Caller, @PathPart('batch') batch: string): Promise<BatchChanges> {
    return listChanges(this.library, caller, batch);
  }

  @Get('figures')
  @Route(libraryFigures, "The library's growth, formats and plays", { answers: figures })
  figures(
    @SignedIn() caller: Caller,
    @Query({ schema: figuresQuery }) { offsetMinutes }: z.infer<typeof figuresQuery>,
  ): Promise<Figures> {
    return libraryFigures(this.library, caller, { now: Date.now(), offsetMinutes });
  }

  @Get('server-folders')
  @Route(listServerFolders, 'The folders in a folder of the server, to choose from', {
    answers: serverFolder,
  })
  folders(
    @SignedIn() caller: Caller,
    @Query({ schema: folderQuery }) { path }: z.infer<typeof folderQuery>,
  ): Promise<ServerFolder> {
    return listServerFolders(this.library, caller, path);
  }
}
