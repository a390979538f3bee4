import { notFound, SHEET_LINK_STREAM } from '@ledgerline/domain';
import type {
  Explanation,
  LateWrite,
  Origin,
  SlimWrite,
  TabLayout,
  QuietReading,
  SheetEvent,
  SheetField,
  TabWrite,
} from '@ledgerline/domain';
import {
  appendEvents,
  confirmLease,
  eventsOfStreams,
  forgetBases,
  readValue,
  streamVersions,
  withLease,
  writeValue,
} from '@ledgerline/store';
import type { Database, LeaseOptions, Store, Transaction } from '@ledgerline/store';
import type { Absences } from './drive-lookup';
import type { SyncResult } from './sync-report';

/** By source id, and for the index by `INDEX_OWNER`. */
export type TabIds = Readonly<Record<string, number>>;

export type JournalEntry = TabWrite | SlimWrite;

export interface LastSync {
  at: string;
  result: SyncResult;
  /** The spreadsheet's Drive version that the sync covered; null if it left work undone. */
  version: string | null;
  /** No event up to this position calls for another sync. */
  position: number;
  /** The settings that it ran under. */
  settings: string;
  /** When to ask Drive again about rows that were kept after an error. */
  recheckAt: number | null;
  /** Background syncs do not ask Drive about these again for a while, however many rows are held. */
  absent: { files: Absences; until: number };
  /** By the id of each track tab. A sync by an earlier release has none. */
  layouts?: Record<number, TabLayout>;
}

/** What syncs have seen of a tab's header. */
export interface SeenColumns {
  /** Every field that has had a column. */
  fields: SheetField[];
  /** The headers of people's own columns. */
  own: string[];
  /** The keys of the columns that seem to be synced and are not, and those of them that a person has accepted. */
  unsynced: string[];
  ignored: string[];
}

interface SheetState {
  /** The spreadsheet that the bases and the values below describe. */
  'sheet.spreadsheet': string;
  'sheet.tabs': TabIds;
  /** The writes whose outcome has not been seen yet. */
  'sheet.writes': JournalEntry[];
  'sheet.lateWrites': LateWrite[];
  'sheet.lastSync': LastSync;
  'sheet.quietReading': QuietReading;
  /** By tab id. */
  'sheet.columns': Record<number, SeenColumns>;
  /** Older data holds only the message. */
  'sheet.error': Explanation | string;
}

export function readState<Key extends keyof SheetState>(
  db: Database,
  key: Key,
): Promise<SheetState[Key] | null> {
  return readValue(db, key);
}

export function writeState<Key extends keyof SheetState>(
  tx: Transaction,
  key: Key,
  value: SheetState[Key] | null,
): Promise<void> {
  return writeValue(tx, key, value);
}

/** Only the holder of the lease may change the journal, since its entries are what the next holder goes by. */
export async function writeJournal(
  tx: Transaction,
  lease: AbortSignal,
  writes: readonly JournalEntry[],
): Promise<void> {
  await confirmLease(tx, lease);
  await writeState(tx, 'sheet.writes', writes.length > 0 ? [...writes] : null);
}

export async function linkedSpreadsheet(db: Database): Promise<string | null> {
  const last = (await eventsOfStreams(db, [SHEET_LINK_STREAM])).at(-1);
  return last?.type === 'SheetLinked' ? last.data.spreadsheetId : null;
}

export async function requireSpreadsheet(db: Database): Promise<string> {
  const spreadsheetId = await linkedSpreadsheet(db);
  if (spreadsheetId !== null) return spreadsheetId;
  throw notFound(
    'No Sheet is linked.',
    'Run "ledgerline sheet create", or "ledgerline sheet link" with its link.',
  );
}

/** The bases survive an unlinking, and are dropped only for another spreadsheet. */
export async function recordLink(tx: Transaction, origin: Origin, spreadsheetId: string): Promise<void> {
  if ((await linkedSpreadsheet(tx)) === spreadsheetId) return;
  await appendSheetEvents(tx, origin, [
    [SHEET_LINK_STREAM, { type: 'SheetLinked', data: { spreadsheetId } }],
  ]);
  if ((await readState(tx, 'sheet.spreadsheet')) === spreadsheetId) return;
  await forgetBases(tx);
  for (const key of [
    'sheet.tabs',
    'sheet.writes',
    'sheet.lateWrites',
    'sheet.lastSync',
    'sheet.error',
  ] as const) {
    await writeState(tx, key, null);
  }
  await writeState(tx, 'sheet.columns', null);
  await writeState(tx, 'sheet.spreadsheet', spreadsheetId);
}

/** Appends each event at the end of its stream. */
export async function appendSheetEvents(
  tx: Transaction,
  origin: Origin,
  events: readonly (readonly [stream: string, event: SheetEvent])[],
): Promise<void> {
  if (events.length === 0) return;
  const versions = await streamVersions(
    tx,
    events.map(([stream]) => stream),
  );
  const changes = events.map(([stream, event]) => {
    const expectedVersion = versions.get(stream) ?? 0;
    versions.set(stream, expectedVersion + 1);
    return { stream, expectedVersion, events: [event] };
  });
  await appendEvents(tx, origin, changes);
}

/** One process at a time works on the Sheet. */
export function withSheetLease<T>(
  store: Store,
  options: LeaseOptions,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return withLease(store, 'sheet', options, work);
}
