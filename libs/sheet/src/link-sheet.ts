import {
  actorOf,
  conflict,
  describeSheetDelay,
  localSourcesOf,
  rereadSeconds,
  rereadUntil,
  unique,
  hintOf,
  INDEX_HEADER,
  INDEX_OWNER,
  INDEX_TITLE,
  LedgerlineError,
  messageOf,
  newBatch,
  notFound,
  parseSpreadsheetId,
  SHEET_LINK_STREAM,
} from '@ledgerline/domain';
import { GoogleError, spreadsheetLink, type Google } from '@ledgerline/google';
import {
  forAdmins,
  forWholeLibraryEditors,
  googleStatus,
  readSettings,
  type Library,
} from '@ledgerline/library';
import { hasTracks, loadRemovedRows, loadSources } from '@ledgerline/store';
import type { Database, LeaseOptions } from '@ledgerline/store';
import { openConflicts } from './conflicts';
import { rowAppends } from './requests';
import { decorate, newTabSize } from './set-up-tabs';
import {
  appendSheetEvents,
  linkedSpreadsheet,
  readState,
  recordLink,
  requireSpreadsheet,
  withSheetLease,
  writeState,
} from './sheet-state';
import { Spreadsheet } from './spreadsheet';
import type { SyncResult } from './sync-report';
import { syncUnderLease } from './sync-sheet';

export interface SheetLink {
  spreadsheetId: string;
  url: string;
}

export interface LinkOutcome extends SheetLink {
  /** What was restored, if the library was empty. */
  pulled: SyncResult | null;
}

const OWN_TITLE = 'Ledgerline Library';
const KNOWN_TITLES = [OWN_TITLE, 'DrivePlayer Library'];

export function linkTo(spreadsheetId: string): SheetLink {
  return { spreadsheetId, url: spreadsheetLink(spreadsheetId) };
}

/** Makes and links a spreadsheet that has only its index. The first sync fills it. */
export const createSheet = forAdmins(
  async (library, caller, options: LeaseOptions = {}): Promise<SheetLink> => {
    const { store } = library;
    const google = await library.google.connect();
    return withSheetLease(store, options, async (signal) => {
      const linked = await linkedSpreadsheet(store);
      if (linked !== null && (await google.drive.getFile({ id: linked }, signal))?.trashed === false) {
        throw conflict(
          `A Sheet is linked already: ${spreadsheetLink(linked)}. Unlink it first if you want a new one.`,
          '"ledgerline sheet unlink" does so.',
        );
      }
      const index = { title: INDEX_TITLE, ...newTabSize(INDEX_HEADER) };
      const { spreadsheetId, tabs } = await google.sheets.create(OWN_TITLE, [index], signal);
      const indexId = tabs.find((tab) => tab.title === INDEX_TITLE)?.sheetId;
      await store.write(async (tx) => {
        await recordLink(tx, newBatch(actorOf(caller)), spreadsheetId);
        if (indexId !== undefined) await writeState(tx, 'sheet.tabs', { [INDEX_OWNER]: indexId });
      });
      if (indexId !== undefined) await startIndex(new Spreadsheet(google, spreadsheetId, signal), indexId);
      return linkTo(spreadsheetId);
    });
  },
);

/** A sync gives an empty index its header too, so a failure here need not fail the command. */
async function startIndex(spreadsheet: Spreadsheet, id: number): Promise<void> {
  await spreadsheet.update(rowAppends(id, [INDEX_HEADER])).catch((error: unknown) => {
    if (!(error instanceof GoogleError)) throw error;
  });
  await decorate(spreadsheet, [{ id, header: INDEX_HEADER }]);
}

/** Links the spreadsheet at an address or, without one, the only one of a known title. An empty library is restored from it. */
export const linkSheet = forAdmins(
  async (library, caller, address: string | undefined, options: LeaseOptions = {}): Promise<LinkOutcome> => {
    const { store } = library;
    const given = address === undefined ? undefined : parseSpreadsheetId(address);
    const google = await library.google.connect();
    const spreadsheetId = given ?? (await findOnlySheet(google));
    return withSheetLease(store, options, async (signal) => {
      const spreadsheet = new Spreadsheet(google, spreadsheetId, signal);
      await spreadsheet.version();
      await spreadsheet.listTabs();
      await store.write((tx) => recordLink(tx, newBatch(actorOf(caller)), spreadsheetId));
      if (await hasTracks(store)) return { ...linkTo(spreadsheetId), pulled: null };

      const pulled = await syncUnderLease(library, { mode: 'pull' }, signal).catch((error: unknown) => {
        if (!(error instanceof LedgerlineError)) throw error;
        throw new LedgerlineError(
          error.kind,
          `The Sheet is linked, but restoring from it stopped: ${messageOf(error)} `,
          [error.hint, 'Then run "ledgerline sheet pull".'].filter(Boolean).join(' '),
        );
      });
      return { ...linkTo(spreadsheetId), pulled };
    });
  },
);

async function findOnlySheet({ drive, serviceAccount }: Google): Promise<string> {
  const [only, ...others] = await drive.findSpreadsheets(KNOWN_TITLES);
  if (!only && serviceAccount) {
    throw notFound(
      `No spreadsheet named "${KNOWN_TITLES.join('" or "')}" is shared with ${serviceAccount}. Share one with that address as an editor, and give its link.`,
    );
  }
  if (!only) {
    throw notFound(
      `This Google account has no spreadsheet named "${KNOWN_TITLES.join('" or "')}". Give the Sheet's link, or make a new Sheet.`,
      '"ledgerline sheet create" makes one.',
    );
  }
  if (others.length === 0) return only.id;
  const choices = [only, ...others].slice(0, 5).map(({ id, name }) => `${id} (${name})`);
  throw conflict(
    `Several spreadsheets could be meant: ${choices.join(', ')}. Give the id of the one to link.`,
  );
}

/** Stops syncing. The spreadsheet and the library both stay as they are. */
export const unlinkSheet = forAdmins(({ store }, caller, options: LeaseOptions = {}): Promise<SheetLink> =>
  withSheetLease(store, options, () =>
    store.write(async (tx) => {
      const spreadsheetId = await requireSpreadsheet(tx);
      await appendSheetEvents(tx, newBatch(actorOf(caller)), [
        [SHEET_LINK_STREAM, { type: 'SheetUnlinked', data: { spreadsheetId } }],
      ]);
      return linkTo(spreadsheetId);
    }),
  ),
);

export interface SheetStatus {
  linked: boolean;
  spreadsheetId: string | null;
  url: string | null;
  lastSyncAt: string | null;
  lastSync: SyncResult | null;
  /** Why the latest attempt failed, if it did. */
  error: string | null;
  hint?: string;
  conflicts: number;
  removedRows: number;
  /** How long an edit in the Sheet takes to reach a running server, in words. */
  delay: string;
  /** The names of the local folders that get no tab. */
  leftOut: string[];
  /** The headers of people's own columns, which only the spreadsheet holds. */
  ownColumns: string[];
}

/** From the database alone: it asks Google nothing. */
export async function sheetStatus(db: Database): Promise<SheetStatus> {
  const spreadsheetId = await linkedSpreadsheet(db);
  const linked = spreadsheetId !== null;
  const last = linked ? await readState(db, 'sheet.lastSync') : null;
  const failure = linked ? await readState(db, 'sheet.error') : null;
  const [settings, quiet] = [await readSettings(db), await readState(db, 'sheet.quietReading')];
  const isBeingRead = last !== null && Date.now() < rereadUntil(last.at, quiet);
  const leftOut = settings['sheet.includeLocal'] ? [] : localSourcesOf(await loadSources(db));
  const columns = linked ? await readState(db, 'sheet.columns') : null;
  return {
    linked,
    ...(linked ? linkTo(spreadsheetId) : { spreadsheetId, url: null }),
    lastSyncAt: last?.at ?? null,
    // A sync by an earlier release has no count of holds.
    lastSync: last && Object.assign({ held: 0 }, last.result),
    error: failure && messageOf(failure),
    hint: hintOf(failure),
    conflicts: (await openConflicts(db)).length,
    removedRows: (await loadRemovedRows(db)).length,
    delay: describeSheetDelay(isBeingRead, rereadSeconds(settings['sheet.pollSeconds'], quiet)),
    leftOut: leftOut.map(({ name }) => name),
    ownColumns: unique(Object.values(columns ?? {}).flatMap(({ own }) => own)),
  };
}

/** Without a sign-in no sync is tried, so none fails, and yet nothing is synced. */
export async function statusWithSignIn(library: Library): Promise<SheetStatus> {
  const status = await sheetStatus(library.store);
  if (!status.linked || status.error !== null) return status;
  const { state, hint } = await googleStatus(library, { check: false });
  return state === 'signed-in'
    ? status
    : { ...status, error: 'The Sheet waits for an admin to sign in to Google.', hint };
}

export const getSheetStatus = forWholeLibraryEditors((library) => statusWithSignIn(library));
