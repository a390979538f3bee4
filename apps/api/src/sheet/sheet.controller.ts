import type { Actor, RemovedRow } from '@ledgerline/domain';
import { LIBRARY } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import {
  createSheet,
  linkSheet,
  listConflicts,
  listRemovedRows,
  resolveConflicts,
  restoreRows,
  sheetStatus,
  syncSheet,
  unlinkSheet,
} from '@ledgerline/sheet';
import type {
  ConflictView,
  LinkOutcome,
  Resolution,
  SheetLink,
  SheetStatus,
  SyncResult,
} from '@ledgerline/sheet';
import { Body, Controller, Delete, Get, Inject, Post } from '@nestjs/common';
import { z } from 'zod';
import { CurrentActor } from '../access/access';
import type { Access } from '../access/access';
import { STOPPING } from '../http/listening';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';
import {
  conflict,
  linkOutcome,
  linkRequest,
  removedRow,
  resolution,
  resolveRequest,
  restoreRequest,
  sheetLink,
  status,
  syncRequest,
  syncResult,
} from './sheet-schemas';

/** The Sheet holds every source, so it is closed to an editor who has only some. */
const WHOLE_LIBRARY_EDITOR: Access = { role: 'editor', everySource: true };

type SyncRequest = z.infer<typeof syncRequest>;

@Controller('api/sheet')
export class SheetController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly signal: AbortSignal,
  ) {}

  @Get()
  @Route({
    ...WHOLE_LIBRARY_EDITOR,
    summary: 'The linked spreadsheet, and how its last sync went',
    answers: status,
  })
  status(): Promise<SheetStatus> {
    return sheetStatus(this.library.store);
  }

  @Post()
  @Route({ role: 'admin', summary: 'Make a new spreadsheet, and link it', status: 201, answers: sheetLink })
  create(@CurrentActor() actor: Actor): Promise<SheetLink> {
    return createSheet(this.library, actor, { signal: this.signal });
  }

  @Post('link')
  @Route({
    role: 'admin',
    summary: 'Link a spreadsheet; an empty library is restored from it',
    answers: linkOutcome,
  })
  link(
    @CurrentActor() actor: Actor,
    @Body({ schema: linkRequest }) { address }: z.infer<typeof linkRequest>,
  ): Promise<LinkOutcome> {
    return linkSheet(this.library, actor, address, { signal: this.signal });
  }

  @Delete('link')
  @Route({ role: 'admin', summary: 'Stop syncing', answers: sheetLink })
  unlink(@CurrentActor() actor: Actor): Promise<SheetLink> {
    return unlinkSheet(this.library, actor, { signal: this.signal });
  }

  @Post('sync')
  @Route({
    ...WHOLE_LIBRARY_EDITOR,
    summary: 'Merge the library and the Sheet, both ways',
    answers: syncResult,
  })
  sync(@Body({ schema: syncRequest }) request: SyncRequest): Promise<SyncResult> {
    return syncSheet(this.library, { ...request, mode: 'sync', signal: this.signal });
  }

  @Post('push')
  @Route({
    ...WHOLE_LIBRARY_EDITOR,
    summary: "Write the library's changes, and remove nothing",
    answers: syncResult,
  })
  push(@Body({ schema: syncRequest }) request: SyncRequest): Promise<SyncResult> {
    return syncSheet(this.library, { ...request, mode: 'push', signal: this.signal });
  }

  @Post('pull')
  @Route({
    ...WHOLE_LIBRARY_EDITOR,
    summary: "Take the Sheet's folders and values, and write nothing",
    answers: syncResult,
  })
  pull(@Body({ schema: syncRequest }) request: SyncRequest): Promise<SyncResult> {
    return syncSheet(this.library, { ...request, mode: 'pull', signal: this.signal });
  }

  @Get('conflicts')
  @Route({
    ...WHOLE_LIBRARY_EDITOR,
    summary: 'The cell values that lost to the library',
    answers: itemsOf(conflict),
  })
  async conflicts(): Promise<Items<ConflictView>> {
    return { items: await listConflicts(this.library.store) };
  }

  @Post('conflicts/resolve')
  @Route({
    ...WHOLE_LIBRARY_EDITOR,
    summary: "Take the Sheet's values, or dismiss them",
    answers: resolution,
  })
  resolve(
    @CurrentActor() actor: Actor,
    @Body({ schema: resolveRequest }) { ids, keep }: z.infer<typeof resolveRequest>,
  ): Promise<Resolution> {
    return resolveConflicts(this.library.store, actor, ids, keep);
  }

  @Get('removed')
  @Route({ ...WHOLE_LIBRARY_EDITOR, summary: 'The rows that syncs removed', answers: itemsOf(removedRow) })
  async removed(): Promise<Items<RemovedRow>> {
    return { items: await listRemovedRows(this.library.store) };
  }

  @Post('removed/restore')
  @Route({
    ...WHOLE_LIBRARY_EDITOR,
    summary: 'Put removed rows back',
    answers: z.object({ restored: z.int() }),
  })
  restore(
    @CurrentActor() actor: Actor,
    @Body({ schema: restoreRequest }) { ids }: z.infer<typeof restoreRequest>,
  ): Promise<{ restored: number }> {
    return restoreRows(this.library, actor, ids, { signal: this.signal });
  }
}
