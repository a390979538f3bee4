import {
  decideEdit,
  findSlips,
  groupBy,
  heldCellOf,
  identityOf,
  keyedRows,
  sameData,
  setField,
  overhangingCells,
  spilledCells,
  standingHolds,
  unique,
  valueOf,
  withSlips,
} from '@ledgerline/domain';
import type { CellChange, Hold, Judgement, Metadata, RowBase, Tab, TabReading } from '@ledgerline/domain';
import { changeTracks } from '@ledgerline/library';
import { loadBases, saveBases, type Transaction } from '@ledgerline/store';
import { followAcceptedHolds } from './accepted-holds';
import { HeldCells } from './held-cells';
import { headerHold, idsHold, placeOf } from './hold-overwritten';
import { changeHoldState, openHolds, readHoldState, type DoubtfulEdit, type HoldState } from './hold-state';
import { cellsToReset } from './invalid-cells';
import { loadRowOwners } from './row-owners';
import type { SheetRows } from './sheet-rows';
import type { SyncContext } from './sync-context';
import { baseLoader, findChanges, RECENT_MS, type LoadBases } from './tab-changes';
import type { Workbook } from './workbook';

/** One tab, up to the point where its values are judged. */
interface Screened {
  tab: Tab;
  /** Holds that are settled for this reading. */
  holds: Hold[];
  /** Absent while the tab's values cannot be read. */
  values?: { reading: TabReading; standing: Hold[] };
  /** The columns of a header that was just put back. The slip that hit it went on below it. */
  rejectedColumns?: ReadonlySet<number>;
}

/** Looks at a reading as a whole, before any of it is merged, and says which cells wait for a person. */
export async function screenReading(
  context: SyncContext,
  workbook: Workbook,
  rows: SheetRows,
  unsavedBases: ReadonlyMap<string, RowBase>,
): Promise<HeldCells> {
  const { store, dryRun, report } = context;
  const last = await readHoldState(store);
  const state: HoldState = {
    ...last,
    headers: { ...last.headers },
    doubtful: last.doubtful.filter(({ at }) => Date.now() - at < RECENT_MS),
  };
  const basesOf = baseLoader(store, unsavedBases);
  const tabs: Screened[] = [];
  for (const tab of unique(workbook.sources.flatMap(({ id }) => workbook.tabOf.get(id) ?? [])))
    tabs.push(await screenTab(context, basesOf, workbook, rows, tab, state));

  const readable = tabs.flatMap(({ values, ...tab }) => (values ? [{ ...tab, ...values }] : []));
  const judgements = findSlips(readable.map(({ reading, standing }) => withoutAccepted(reading, standing)));
  state.holds = tabs.flatMap(({ holds }) => holds);
  const withdrawn: CellChange[][] = [];
  for (const [at, { tab, reading, standing, rejectedColumns }] of readable.entries()) {
    const slips = judgements[at]?.slips ?? [];
    const holds = withSlips(standing, slips, reading, placeOf(tab)).map((hold): Hold => {
      const same = last.holds.find(({ id }) => id === hold.id);
      const isRejected = !same && hold.cells.some(({ column }) => rejectedColumns?.has(column));
      const cells = [...hold.cells, ...spilledCells(reading, hold), ...overhangingCells(reading, hold)];
      return {
        ...hold,
        tab: tab.title,
        at: same?.at ?? hold.at,
        cells,
        ...(isRejected && { verdict: 'reject' }),
      };
    });
    const identities = new Set(holds.flatMap(({ cells }) => cells.map(identityOf)));
    withdrawn.push(
      reading.changes.filter((one) => one.isTaken && identities.has(identityOf(heldCellOf(reading, one)))),
    );
    state.holds.push(...holds);
  }
  Object.assign(state, await followAcceptedHolds(context, rows, state));
  state.doubtful = doubtfulEdits(judgements, state.doubtful);

  if (!dryRun && !sameData(state, last)) {
    await store.write(async (tx) => {
      await withdraw(tx, context, withdrawn.flat());
      await changeHoldState(tx, state);
    });
  }
  report.held = openHolds(state).length;
  return new HeldCells(state, workbook, await cellsToReset(store, state.invalid));
}

async function screenTab(
  { store }: SyncContext,
  basesOf: LoadBases,
  { tabOf }: Workbook,
  rows: SheetRows,
  tab: Tab,
  state: HoldState,
): Promise<Screened> {
  const earlier = state.holds.filter(({ tabId }) => tabId === tab.id);
  const overHeader = await headerHold(basesOf, tab, state.headers[tab.id], earlier);
  const others = earlier.filter(({ kind }) => kind !== 'header');
  if (overHeader && overHeader.verdict !== 'accept') return { tab, holds: [overHeader, ...others] };
  const trackTab = rows.tab(tab.id);
  if (overHeader) delete state.headers[tab.id];
  if (!trackTab) return { tab, holds: tab.grid.length > 0 ? others : [] };

  const { grid, header } = trackTab;
  state.headers[tab.id] = { row: header.row, cells: grid[header.row] ?? [] };
  const found = await findChanges(store, basesOf, trackTab, keyedRows(grid, header), state.doubtful);
  const sourceIds = [...tabOf].flatMap(([sourceId, { id }]) => (id === tab.id ? sourceId : []));
  const overIds = found.hasStrangers
    ? await idsHold(store, basesOf, rows, trackTab, sourceIds, others)
    : undefined;
  const misnamed = overIds?.verdict === 'accept' ? [] : (overIds?.cells ?? []);
  const [keys, places] = [new Set(misnamed.map(({ key }) => key)), new Set(misnamed.map(({ row }) => row))];
  const changes = found.changes.filter(({ key, row }) => !keys.has(key) && !places.has(row));
  const reading = { grid, header, changes };
  const rejected = earlier.find(({ kind, verdict }) => kind === 'header' && verdict === 'reject');
  const standing = standingHolds(overIds ? others.filter(({ kind }) => kind !== 'ids') : others, reading);
  return {
    tab,
    holds: overIds ? [overIds] : [],
    values: { reading, standing },
    rejectedColumns: new Set(rejected?.cells.map(({ column }) => column)),
  };
}

function withoutAccepted(reading: TabReading, holds: readonly Hold[]): TabReading {
  const accepted = new Set(
    holds.flatMap(({ verdict, cells }) => (verdict === 'accept' ? cells.map(identityOf) : [])),
  );
  const changes = reading.changes.filter((change) => !accepted.has(identityOf(heldCellOf(reading, change))));
  return { ...reading, changes };
}

function doubtfulEdits(judgements: readonly Judgement[], earlier: readonly DoubtfulEdit[]): DoubtfulEdit[] {
  const byKey = groupBy(earlier, ({ key }) => key);
  return judgements
    .flatMap(({ doubtful }) => doubtful)
    .flatMap(({ key, field, before, after }) => {
      const same = byKey.get(key)?.find((edit) => edit.field === field && edit.after === after);
      return field ? [same ?? { key, field, before, after, at: Date.now() }] : [];
    });
}

/** Takes the first part of a slip out of the library again, so that the whole of it waits. */
async function withdraw(
  tx: Transaction,
  { origin }: SyncContext,
  changes: readonly CellChange[],
): Promise<void> {
  for (const [key, own] of groupBy(changes, (change) => change.key)) {
    const base = (await loadBases(tx, [key])).get(key);
    const track = (await loadRowOwners(tx, [key], () => base)).get(key)?.track;
    if (!base || !track) continue;
    const values: Partial<Metadata> = {};
    for (const { field, before, after } of own)
      if (field && valueOf(track, field) === after) setField(values, field, before);
    await changeTracks(tx, origin, [track.id], () => decideEdit(track, values));
    await saveBases(tx, [[key, { ...base, values: { ...base.values, ...values } }]]);
  }
}
