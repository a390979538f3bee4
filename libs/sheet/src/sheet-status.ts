import { useCase, WHOLE_LIBRARY_EDITOR } from '@ledgerline/library';
import { loadConflicts, loadRemovedRows } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { linkTo } from './link-sheet';
import { linkedSpreadsheet, readState } from './sheet-state';
import type { SyncResult } from './sync-report';

export interface SheetStatus {
  linked: boolean;
  spreadsheetId: string | null;
  url: string | null;
  lastSyncAt: string | null;
  lastSync: SyncResult | null;
  /** Why the latest attempt failed, if it did. */
  error: string | null;
  conflicts: number;
  removedRows: number;
}

/** From the database alone: it asks Google nothing. */
export async function sheetStatus(db: Database): Promise<SheetStatus> {
  const spreadsheetId = await linkedSpreadsheet(db);
  const linked = spreadsheetId !== null;
  const last = linked ? await readState(db, 'sheet.lastSync') : null;
  return {
    linked,
    ...(linked ? linkTo(spreadsheetId) : { spreadsheetId, url: null }),
    lastSyncAt: last?.at ?? null,
    lastSync: last?.result ?? null,
    error: linked ? await readState(db, 'sheet.error') : null,
    conflicts: (await loadConflicts(db)).length,
    removedRows: (await loadRemovedRows(db)).length,
  };
}

export const getSheetStatus = useCase(WHOLE_LIBRARY_EDITOR, ({ store }) => sheetStatus(store));
