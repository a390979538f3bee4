import type { Concern, Figures, User } from '@ledgerline/domain';
import { JOB_QUEUE, LIBRARY } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import {
  libraryFigures,
  listActivity,
  listChanges,
  listConcerns,
  listServerFolders,
} from '@ledgerline/upkeep';
import type { ActivityPage, BatchChanges, ServerFolder } from '@ledgerline/upkeep';
import { Controller, Get, Inject, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { CurrentUser } from '../access/access';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';
import {
  activityPage,
  activityQuery,
  batchChanges,
  concern,
  figures,
  figuresQuery,
  folderQuery,
  serverFolder,
} from './dashboard-schemas';

@Controller('api')
export class DashboardController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
  ) {}

  @Get('attention')
  @Route({ role: 'editor', summary: 'What needs a person, and what mends it', answers: itemsOf(concern) })
  async attention(@CurrentUser() user: User): Promise<Items<Concern>> {
    return { items: await listConcerns(this.library, this.queue, user) };
  }

  @Get('activity')
  @Route({ role: 'editor', summary: 'The log by batch, in sentences, newest first', answers: activityPage })
  activity(
    @CurrentUser() user: User,
    @Query({ schema: activityQuery }) { limit, cursor }: z.infer<typeof activityQuery>,
  ): Promise<ActivityPage> {
    return listActivity(this.library.store, user, { limit, cursor: cursor ? Number(cursor) : undefined });
  }

  @Get('activity/:batch')
  @Route({ role: 'editor', summary: 'The first 100 changes of a batch', answers: batchChanges })
  changes(
    @CurrentUser() user: User,
    @Param('batch', { schema: z.string() }) batch: string,
  ): Promise<BatchChanges> {
    return listChanges(this.library.store, user, batch);
  }

  @Get('figures')
  @Route({ role: 'admin', summary: "The library's growth, formats and plays", answers: figures })
  figures(
    @Query({ schema: figuresQuery }) { offsetMinutes }: z.infer<typeof figuresQuery>,
  ): Promise<Figures> {
    return libraryFigures(this.library.store, { now: Date.now(), offsetMinutes });
  }

  @Get('server-folders')
  @Route({
    role: 'admin',
    summary: 'The folders in a folder of the server, to choose from',
    answers: serverFolder,
  })
  folders(@Query({ schema: folderQuery }) { path }: z.infer<typeof folderQuery>): Promise<ServerFolder> {
    return listServerFolders(path);
  }
}
