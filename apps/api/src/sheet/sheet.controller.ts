import type { Caller, RemovedRow } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import {
  createSheet,
  getSheetStatus,
  linkSheet,
  listConflicts,
  listRemovedRows,
  resolveConflicts,
  restoreRows,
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
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { itemsOf, type Items } from '../http/schemas';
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

type SyncRequest = z.infer<typeof syncRequest>;

@Controller('api/sheet')
export class SheetController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly signal: AbortSignal,
  ) {}

  @Get()
  @Route(getSheetStatus, 'The linked spreadsheet, and how its last sync went', { answers: status })
  status(@SignedIn() caller: Caller): Promise<SheetStatus> {
    return getSheetStatus(this.library, caller);
  }

  @Post()
  @Route(createSheet, 'Make a new spreadsheet, and link it', { status: 201, answers: sheetLink })
  create(@SignedIn() caller: Caller): Promise<SheetLink> {
    return createSheet(this.library, caller, { signal: this.signal });
  }

  @Post('link')
  @Route(linkSheet, 'Link a spreadsheet; an empty library is restored from it', { answers: linkOutcome })
  link(
    @SignedIn() caller: Caller,
    @Body({ schema: linkRequest }) { address }: z.infer<typeof linkRequest>,
  ): Promise<LinkOutcome> {
    return linkSheet(this.library, caller, address, { signal: this.signal });
  }

  @Delete('link')
  @Route(unlinkSheet, 'Stop syncing', { answers: sheetLink })
  unlink(@SignedIn() caller: Caller): Promise<SheetLink> {
    return unlinkSheet(this.library, caller, { signal: this.signal });
  }

  @Post('sync')
  @Route(syncSheet, 'Merge the library and the Sheet, both ways', { answers: syncResult })
  sync(@SignedIn() caller: Caller, @Body({ schema: syncRequest }) request: SyncRequest): Promise<SyncResult> {
    return syncSheet(this.library, caller, { ...request, mode: 'sync', signal: this.signal });
  }

  @Post('push')
  @Route(syncSheet, "Write the library's changes, and remove nothing", { answers: syncResult })
  push(@SignedIn() caller: Caller, @Body({ schema: syncRequest }) request: SyncRequest): Promise<SyncResult> {
    return syncSheet(this.library, caller, { ...request, mode: 'push', signal: this.signal });
  }

  @Post('pull')
  @Route(syncSheet, "Take the Sheet's folders and values, and write nothing", { answers: syncResult })
  pull(@SignedIn() caller: Caller, @Body({ schema: syncRequest }) request: SyncRequest): Promise<SyncResult> {
    return syncSheet(this.library, caller, { ...request, mode: 'pull', signal: this.signal });
  }

  @Get('conflicts')
  @Route(listConflicts, 'The cell values that lost to the library', { answers: itemsOf(conflict) })
  async conflicts(@SignedIn() caller: Caller): Promise<Items<ConflictView>> {
    return { items: await listConflicts(this.library, caller) };
  }

  @Post('conflicts/resolve')
  @Route(resolveConflicts, "Take the Sheet's values, or dismiss them", { answers: resolution })
  resolve(
    @SignedIn() caller: Caller,
    @Body({ schema: resolveRequest }) { ids, keep }: z.infer<typeof resolveRequest>,
  ): Promise<Resolution> {
    return resolveConflicts(this.library, caller, ids, keep);
  }

  @Get('removed')
  @Route(listRemovedRows, 'The rows that syncs removed', { answers: itemsOf(removedRow) })
  async removed(@SignedIn() caller: Caller): Promise<Items<RemovedRow>> {
    return { items: await listRemovedRows(this.library, caller) };
  }

  @Post('removed/restore')
  @Route(restoreRows, 'Put removed rows back', { answers: z.object({ restored: z.int() }) })
  restore(
    @SignedIn() caller: Caller,
    @Body({ schema: restoreRequest }) { ids }: z.infer<typeof restoreRequest>,
  ): Promise<{ restored: number }> {
    return restoreRows(this.library, caller, ids, { signal: this.signal });
  }
}
