import type { CellChange, CellValue, Hold, KnownHeader, SheetField } from '@ledgerline/domain';
import { readValue, writeValue, type Database, type Transaction } from '@ledgerline/store';
import { linkedSpreadsheet } from './sheet-state';

const KEY = 'sheet.holds';

export interface DoubtfulEdit extends Pick<CellChange, 'key' | 'before' | 'after'> {
  field: SheetField;
  at: number;
}

export interface InvalidCell {
  id: string;
  tab: string;
  /** Such as `F12`. */
  cell: string;
  key: string;
  trackId: string;
  field: SheetField;
  value: CellValue;
  reason: string;
  /** The sync that first read it. Undoing that puts the cell back. */
  batch: string;
  /** The library's value is to be written over it. */
  isReset?: true;
}

/** Of a hold that was accepted, the cells that are in no field, and the sync that took the rest. */
export interface AcceptedHold {
  batch: string;
  hold: Hold;
}

/** What syncs remember of the cells that they leave alone. Only the holder of the Sheet's lease changes it. */
export interface HoldState {
  spreadsheetId: string | null;
  holds: Hold[];
  accepted: AcceptedHold[];
  /** By tab id. */
  headers: Record<number, KnownHeader>;
  doubtful: DoubtfulEdit[];
  /** By tab id, the note that stands on its id header. */
  notes: Record<number, string>;
  invalid: InvalidCell[];
}

/** What was kept for another spreadsheet does not count. */
export async function readHoldState(db: Database): Promise<HoldState> {
  const [spreadsheetId, state] = [await linkedSpreadsheet(db), await readValue<HoldState>(db, KEY)];
  if (state && state.spreadsheetId === spreadsheetId) return state;
  return { spreadsheetId, holds: [], accepted: [], headers: {}, doubtful: [], notes: {}, invalid: [] };
}

export async function changeHoldState(tx: Transaction, changes: Partial<HoldState>): Promise<void> {
  await writeValue(tx, KEY, { ...(await readHoldState(tx)), ...changes });
}

export function openHolds({ holds }: Pick<HoldState, 'holds'>): Hold[] {
  return holds.filter((hold) => !hold.verdict);
}
