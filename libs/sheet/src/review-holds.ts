import { cellName, chunks, describeHold, notFound, unique, valueOf } from '@ledgerline/domain';
import type { CellValue, FieldValue, Hold, SlipKind, TrackState, Verdict } from '@ledgerline/domain';
import { forWholeLibraryEditors, type Library } from '@ledgerline/library';
import { loadTracks, type Database, type LeaseOptions } from '@ledgerline/store';
import { select, type Resolution, type Selection } from './conflicts';
import { changeHoldState, openHolds, readHoldState, type HoldState, type InvalidCell } from './hold-state';
import { loadRowOwners } from './row-owners';
import { requireSpreadsheet, withSheetLease } from './sheet-state';
import { ROWS_PER_STEP } from './sync-context';
import { syncUnderLease } from './sync-sheet';

const MOST_LISTED_CELLS = 1000;

export interface HeldCellView {
  /** Such as `B12`. */
  cell: string;
  /** The column's header. */
  column: string;
  field: string | null;
  trackId: string | null;
  /** The track's title in the library. */
  title: string | null;
  before: FieldValue;
  after: FieldValue;
}

export interface HoldView {
  id: string;
  kind: SlipKind;
  tab: string;
  at: string;
  summary: string;
  /** How many cells are held. `cells` has the first 1,000. */
  total: number;
  cells: HeldCellView[];
}

export interface InvalidCellView extends Pick<InvalidCell, 'id' | 'tab' | 'cell' | 'trackId' | 'reason'> {
  field: string;
  title: string | null;
  value: CellValue;
  libraryValue: FieldValue;
}

export const listHolds = forWholeLibraryEditors(async ({ store }): Promise<HoldView[]> => {
  const views: HoldView[] = [];
  for (const hold of openHolds(await readHoldState(store))) views.push(await viewOf(store, hold));
  return views;
});

async function viewOf(db: Database, hold: Hold): Promise<HoldView> {
  const { id, kind, tab, at } = hold;
  const listed = hold.cells.slice(0, MOST_LISTED_CELLS);
  const owners = await loadRowOwners(db, unique(listed.map(({ key }) => key)));
  const cells = listed.map(({ key, row, column, name, field, before, after }): HeldCellView => {
    const track = owners.get(key)?.track;
    return {
      cell: cellName(row, column),
      column: name,
      field: field ?? null,
      trackId: track?.id ?? null,
      title: track ? valueOf(track, 'title') : null,
      before,
      after: after === '' ? null : after,
    };
  });
  return { id, kind, tab, at, summary: describeHold(hold), total: hold.cells.length, cells };
}

/** Takes held cells into the library, or puts the Sheet back. Cells that were changed again since are left out. */
export const resolveHolds = forWholeLibraryEditors(
  (
    library,
    _caller,
    selection: Selection,
    verdict: Verdict,
    options: LeaseOptions = {},
  ): Promise<Resolution> =>
    decideAndSync(library, options, (state) => {
      const chosen = select(openHolds(state), selection, (id) =>
        notFound(
          `Nothing is held as ${id}: it was resolved, or its cells have changed since.`,
          '"ledgerline sheet held" lists what is.',
        ),
      );
      const holds = state.holds.map((hold) => (chosen.includes(hold) ? { ...hold, verdict } : hold));
      return [chosen.length, { holds }];
    }),
);

export const listInvalidCells = forWholeLibraryEditors(async ({ store }): Promise<InvalidCellView[]> => {
  const { invalid } = await readHoldState(store);
  const tracks = new Map<string, TrackState>();
  for (const ids of chunks(unique(invalid.map(({ trackId }) => trackId)), ROWS_PER_STEP))
    for (const [id, track] of await loadTracks(store, ids)) tracks.set(id, track);
  return invalid.flatMap(({ id, tab, cell, trackId, field, value, reason }) => {
    const track = tracks.get(trackId);
    if (!track) return [];
    const [title, libraryValue] = [valueOf(track, 'title'), valueOf(track, field)];
    return [{ id, tab, cell, trackId, title, field, value, libraryValue, reason }];
  });
});

/** Writes the library's values over invalid cells. */
export const resetInvalidCells = forWholeLibraryEditors(
  async (library, _caller, selection: Selection, options: LeaseOptions = {}): Promise<{ reset: number }> => {
    const { resolved } = await decideAndSync(library, options, (state) => {
      const chosen = new Set(
        select(state.invalid, selection, (id) =>
          notFound(`There is no invalid cell ${id}.`, '"ledgerline sheet invalid" lists them.'),
        ),
      );
      const invalid = state.invalid.map((cell): InvalidCell =>
        chosen.has(cell) ? { ...cell, isReset: true } : cell,
      );
      return [chosen.size, { invalid }];
    });
    return { reset: resolved };
  },
);

/** The decision is stored first, so if this sync fails, the next one carries it out. */
function decideAndSync(
  library: Library,
  options: LeaseOptions,
  decide: (state: HoldState) => [count: number, changes: Partial<HoldState>],
): Promise<Resolution> {
  const { store } = library;
  return withSheetLease(store, options, async (signal) => {
    await requireSpreadsheet(store);
    const [resolved, changes] = decide(await readHoldState(store));
    if (resolved === 0) return { resolved, batch: null };
    await store.write((tx) => changeHoldState(tx, changes));
    return { resolved, batch: (await syncUnderLease(library, {}, signal)).batch };
  });
}
