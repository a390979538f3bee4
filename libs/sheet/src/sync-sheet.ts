import {
  explain,
  newBatch,
  type MergeRules,
  type Schedule,
  type Settings,
  type SyncMode,
} from '@ledgerline/domain';
import { forWholeLibraryEditors, readSettings, type Library } from '@ledgerline/library';
import { lastPosition, type LeaseOptions, type Store } from '@ledgerline/store';
import { DriveLookup } from './drive-lookup';
import { readHoldState } from './hold-state';
import { pendingEdits, type PendingEdit } from './pending-edits';
import { QuickWrite } from './quick-write';
import { rereadIfDue } from './rereading';
import { linkedSpreadsheet, readState, requireSpreadsheet, withSheetLease, writeState } from './sheet-state';
import type { LastSync } from './sheet-state';
import { Spreadsheet } from './spreadsheet';
import { SyncReport, type SyncResult } from './sync-report';
import { SyncRun } from './sync-run';

export interface SyncOptions extends LeaseOptions {
  mode?: SyncMode;
  /** Reports what would be done, and changes nothing on either side. */
  dryRun?: boolean;
  /** Also removes the rows that a sync holds back. */
  force?: boolean;
}

interface RunOptions extends SyncOptions {
  inBackground?: boolean;
  /** It may end once the library's edits are written. The poll that sees the new version reads the rest. */
  onlyToWrite?: boolean;
}

const RECHECK_MS = 10 * 60_000;
const ABSENCE_MS = 60 * 60_000;

export const syncSheet = forWholeLibraryEditors(
  async (library, _caller, options: SyncOptions = {}): Promise<SyncResult> => {
    await requireSpreadsheet(library.store);
    return withSheetLease(library.store, options, (signal) => syncUnderLease(library, options, signal));
  },
);

/**
 * Brings the library's changes to the Sheet while nobody waits. It does nothing while no Sheet is linked or a
 * sign-in is needed, or if the Sheet cannot show any of them.
 */
export async function syncSheetInBackground(
  library: Library,
  signal: AbortSignal,
): Promise<SyncResult | null> {
  const { store, google } = library;
  const result = await inBackground(library, signal, async (_, leased) =>
    (await hasLibraryChanged(store))
      ? syncUnderLease(library, { inBackground: true, onlyToWrite: true }, leased)
      : null,
  );
  // The error makes the first poll after a new sign-in do the sync that was skipped.
  if (!result && (await linkedSpreadsheet(store)) !== null && (await google.needsSignIn()))
    await store.write((tx) =>
      writeState(tx, 'sheet.error', { message: 'A sync waits for a Google sign-in.' }),
    );
  return result;
}

/** Syncs only if one side has changed, or lately did. Finding that out costs one request to Drive and none to Sheets. */
export async function pollSheet(library: Library, signal: AbortSignal): Promise<SyncResult | null> {
  const { store } = library;
  return inBackground(library, signal, async (spreadsheetId, leased) => {
    const spreadsheet = new Spreadsheet(await library.google.connect(), spreadsheetId, leased);
    const version = await noteFailure(library, leased, spreadsheet.version());
    const last = await readState(store, 'sheet.lastSync');
    const isInStep =
      version !== null &&
      version === last?.version &&
      (last.recheckAt ?? Infinity) > Date.now() &&
      !(await hasLibraryChanged(store));
    const sync = (): Promise<SyncResult> => syncUnderLease(library, { inBackground: true }, leased);
    return isInStep ? rereadIfDue(store, last, sync) : sync();
  });
}

/** A poll asks too, to cover for a `sheet.sync` job that used up its attempts, or that a killed worker still holds. */
async function hasLibraryChanged(store: Store): Promise<boolean> {
  const [position, last] = [await lastPosition(store), await readState(store, 'sheet.lastSync')];
  if (!last || (await editsSince(store, last, await readSettings(store)))?.length !== 0) return true;
  // These events need not be read again.
  if (position > last.position)
    await store.write((tx) => writeState(tx, 'sheet.lastSync', { ...last, position }));
  return false;
}

/** Null if there is more to do than writing some cells, or the last sync left something undone. */
async function editsSince(store: Store, last: LastSync, settings: Settings): Promise<PendingEdit[] | null> {
  const wasInStep =
    last.version !== null &&
    last.settings === mergeSettings(settings) &&
    (await readState(store, 'sheet.error')) === null &&
    (await readState(store, 'sheet.writes')) === null;
  if (!wasInStep) return null;
  return pendingEdits(store, last, {
    rules: rulesOf('sync', settings),
    includeLocal: settings['sheet.includeLocal'],
  });
}

async function inBackground(
  library: Library,
  signal: AbortSignal,
  work: (spreadsheetId: string, signal: AbortSignal) => Promise<SyncResult | null>,
): Promise<SyncResult | null> {
  const { store, google } = library;
  if ((await linkedSpreadsheet(store)) === null || (await google.needsSignIn())) return null;
  return withSheetLease(store, { signal }, async (leased) => {
    const spreadsheetId = await linkedSpreadsheet(store);
    return spreadsheetId === null ? null : work(spreadsheetId, leased);
  });
}

export async function syncUnderLease(
  library: Library,
  options: RunOptions,
  signal: AbortSignal,
): Promise<SyncResult> {
  const { store, config } = library;
  const { mode = 'sync', dryRun = false, force = false } = options;
  const spreadsheetId = await requireSpreadsheet(store);
  const [google, settings] = [await library.google.connect(), await readSettings(store)];
  const last = await readState(store, 'sheet.lastSync');
  const earlier = options.inBackground ? last?.absent : undefined;
  const absent =
    earlier && earlier.until > Date.now() ? earlier : { files: [], until: Date.now() + ABSENCE_MS };
  const lookup = new DriveLookup(google.drive, signal, absent.files);
  const [origin, report] = [newBatch('sheet'), new SyncReport()];
  const spreadsheet = new Spreadsheet(google, spreadsheetId, signal);
  const rules = rulesOf(mode, settings);
  const includeLocal = settings['sheet.includeLocal'];

  const context = { store, spreadsheet, lookup, rules, includeLocal, dryRun, force, origin, report, signal };
  const position = await lastPosition(store);
  const edits = last && !dryRun && mode !== 'pull' ? await editsSince(store, last, settings) : null;
  const hasHolds = (await readHoldState(store)).holds.length > 0;
  const write = edits && !hasHolds && QuickWrite.of(context, edits, last?.layouts ?? {});
  // A sync that a person asks for reads everything, since an unchanged version does not prove an unchanged Sheet.
  const isEnough = (version: string | null): boolean =>
    options.onlyToWrite ?? (mode === 'push' && version === last?.version);
  const running = new SyncRun(context, config.retryBaseMs).run(write ? { write, isEnough } : undefined);
  const { end, version, layouts } = await (dryRun ? running : noteFailure(library, signal, running));
  const result = report.result(origin.batch, dryRun);
  if (dryRun) return result;
  if (end === 'written' && last) {
    const { problems, rowsPreserved, complete, held = 0 } = last.result;
    const written = {
      ...last,
      at: new Date().toISOString(),
      position,
      result: { ...result, problems, rowsPreserved, complete, held },
    };
    await store.write((tx) => writeState(tx, 'sheet.lastSync', written));
    return written.result;
  }

  await store.write(async (tx) => {
    await writeState(tx, 'sheet.error', null);
    await writeState(tx, 'sheet.lastSync', {
      at: new Date().toISOString(),
      result,
      version: mode === 'sync' && end === 'in-step' ? version : null,
      position,
      settings: mergeSettings(settings),
      recheckAt: lookup.metErrors ? Date.now() + RECHECK_MS : null,
      absent: { files: lookup.absences(), until: absent.until },
      layouts,
    });
  });
  return result;
}

function mergeSettings(settings: Settings): string {
  return [settings['sheet.policy'], settings['sheet.includeLocal'], appUrlOf(settings) ?? []]
    .flat()
    .join(' ');
}

function rulesOf(mode: SyncMode, settings: Settings): MergeRules {
  return { mode, policy: settings['sheet.policy'], appUrl: appUrlOf(settings) };
}

export function appUrlOf(settings: Settings): string | null {
  return settings['sheet.appUrl'] || settings['server.publicUrl'] || null;
}

/** Keeps a failure for `sheet status`, and so that the next poll syncs again. */
async function noteFailure<T>({ store }: Library, signal: AbortSignal, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!signal.aborted) await store.write((tx) => writeState(tx, 'sheet.error', explain(error)));
    throw error;
  }
}

export async function sheetSchedules({ store }: Library, settings: Settings): Promise<Schedule[]> {
  if ((await linkedSpreadsheet(store)) === null) return [];
  return [{ job: { name: 'sheet.poll', data: {} }, everyMs: settings['sheet.pollSeconds'] * 1000 }];
}
