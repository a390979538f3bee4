import { cellName, chunks, fateOfFormerRows, rowKeyOfTrack, unique, type RowBase } from '@ledgerline/domain';
import { saveBases } from '@ledgerline/store';
import type { KnownRowsOutcome } from './merge-known-rows';
import { baseOwnedBy } from './row-owners';
import type { Removal } from './sheet-only-rows';
import type { SheetRows } from './sheet-rows';
import { ROWS_PER_STEP, type SyncContext } from './sync-context';
import type { Workbook } from './workbook';

export interface Following {
  rekeys: { tabId: number; from: string; to: string }[];
  removals: Removal[];
}

/** Plans how the rows of songs that went on with another file, or were merged, come to stand under their present keys. */
export async function followSongs(
  { store, report, dryRun }: SyncContext,
  { sources, tabOf }: Workbook,
  rows: SheetRows,
  { former, holdsMore }: KnownRowsOutcome,
): Promise<Following> {
  const following: Following = { rekeys: [], removals: [] };
  const formerKeys = new Set(former.map(({ key }) => key));
  const claimed = new Set<string>();
  const bases: [string, RowBase][] = [];
  const remove = (key: string): void => {
    for (const copy of rows.byKey.get(key) ?? []) following.removals.push({ copy, reason: 'continued' });
  };
  for (const { key, own, track, base } of former) {
    const [to, copies] = [rowKeyOfTrack(track), rows.byKey.get(key) ?? []];
    const hasRow = rows.byKey.has(to);
    // Another row is about to take that key or to leave it, or has it and is not synced.
    if (claimed.has(to) || formerKeys.has(to) || (hasRow && !holdsMore.has(to))) continue;
    const { sourceId } = track.place;
    const getsNewRow = track.status === 'present' && sources.some(({ id }) => id === sourceId);
    const fate = fateOfFormerRows(
      {
        holdMore: holdsMore.get(key) ?? true,
        areInOtherTab: getsNewRow && copies.some(({ tabId }) => tabId !== tabOf.get(sourceId)?.id),
        areOfSpareCopy: own !== track && own.status === 'present',
      },
      hasRow ? { holdMore: holdsMore.get(to) ?? true } : null,
    );
    if (fate === 'rekey' || fate === 'replace') claimed.add(to);
    if (fate === 'remove' || fate === 'replace') remove(fate === 'remove' ? key : to);
    if (fate === 'rekey') {
      for (const tabId of unique(copies.map((copy) => copy.tabId)))
        following.rekeys.push({ tabId, from: key, to });
      bases.push([to, baseOwnedBy(track.id, to, base)]);
    }
    const [first] = copies;
    if (fate === 'stay' && hasRow && first) {
      report.problem(
        'duplicate',
        rows.titleOf(first),
        cellName(first.index, first.header.idColumn),
        `the song of ${key} goes on in the row of ${to}. Copy what you want to keep, and delete this row.`,
      );
    }
  }
  // The base is there before the key is, so the row is never read without it.
  for (const some of dryRun ? [] : chunks(bases, ROWS_PER_STEP))
    await store.write((tx) => saveBases(tx, some));
  return following;
}
