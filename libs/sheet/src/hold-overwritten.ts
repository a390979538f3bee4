import {
  cellAt,
  findHeader,
  heldCellOf,
  identityOf,
  idOf,
  isTrackLink,
  keyedRows,
  newHold,
  overwrittenHeader,
  overwrittenIds,
  sameCells,
} from '@ledgerline/domain';
import type { HeldCell, Hold, HoldPlace, KnownHeader, Tab } from '@ledgerline/domain';
import type { Database } from '@ledgerline/store';
import type { SheetRows, TrackTab } from './sheet-rows';
import { findChanges, type LoadBases } from './tab-changes';

/** One id that is retyped may be meant for another file. */
const FEWEST_IDS = 2;

export function placeOf({ id, title }: Tab): HoldPlace {
  return { tabId: id, tab: title, at: new Date().toISOString() };
}

export async function headerHold(
  basesOf: LoadBases,
  tab: Tab,
  known: KnownHeader | undefined,
  earlier: readonly Hold[],
): Promise<Hold | undefined> {
  const [was, cells] = [known && findHeader([known.cells]), tab.grid[known?.row ?? -1]];
  if (!known || !was || !cells || sameCells(cells, known.cells)) return undefined;
  const bases = await basesOf(keyedRows(tab.grid, was).map(({ key }) => key));
  const held = overwrittenHeader(tab.grid, known, bases).map((column): HeldCell => {
    const before = cellAt(known.cells, column);
    return { key: '', row: known.row, column, name: String(before), before, after: cellAt(cells, column) };
  });
  return held.length > 0 ? continued(newHold('header', placeOf(tab), held), earlier) : undefined;
}

/** Holds the ids that were overwritten, with whatever else differs in their rows. */
export async function idsHold(
  db: Database,
  basesOf: LoadBases,
  rows: SheetRows,
  tab: TrackTab,
  sourceIds: readonly string[],
  earlier: readonly Hold[],
): Promise<Hold | undefined> {
  const { grid, header } = tab;
  const rowless: string[] = [];
  for (const sourceId of sourceIds)
    for (const { key } of await rows.tracksWithout(sourceId)) rowless.push(key);
  const lost = await basesOf(rowless);
  if (lost.size === 0) return undefined;
  const bases = new Map([...lost, ...(await basesOf(keyedRows(grid, header).map(({ key }) => key)))]);
  const found = overwrittenIds(grid, header, [...lost.keys()], bases);
  if (found.size < (earlier.some(({ kind }) => kind === 'ids') ? 1 : FEWEST_IDS)) return undefined;

  const rightful = [...found].map(([index, key]) => ({
    index,
    key,
    cells: grid[index] ?? [],
    mayBeNote: false,
  }));
  const { changes: all } = await findChanges(db, basesOf, tab, rightful);
  const pushedOut = new Set(all.map(({ before }) => before));
  // A note that is new in one of people's own columns is no part of the slip, and must outlast its rejection.
  const changes = all.filter(
    ({ field, before, after }) =>
      !!field || before !== null || pushedOut.has(after) || isTrackLink(after ?? ''),
  );
  const [column, name] = [header.idColumn, idOf(grid[header.row], header.idColumn)];
  const cells = [
    ...rightful.map(({ key, index: row, cells: now }): HeldCell => {
      return { key, row, column, name, before: key, after: cellAt(now, column) };
    }),
    ...changes.map((change) => heldCellOf({ grid, header, changes }, change)),
  ];
  return continued(newHold('ids', placeOf(tab), cells), earlier);
}

/** A hold that has only lost cells is still the same one. */
function continued(hold: Hold, earlier: readonly Hold[]): Hold {
  const same = earlier.find(({ kind, cells }) => {
    const identities = new Set(cells.map(identityOf));
    return kind === hold.kind && hold.cells.every((cell) => identities.has(identityOf(cell)));
  });
  return same ? { ...same, cells: hold.cells } : hold;
}
