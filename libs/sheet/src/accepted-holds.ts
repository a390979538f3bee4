import { findLeftovers, type Hold } from '@ledgerline/domain';
import { reversalsOf } from '@ledgerline/store';
import type { AcceptedHold, HoldState } from './hold-state';
import type { SheetRows } from './sheet-rows';
import type { SyncContext } from './sync-context';

const MOST_REMEMBERED = 5;

/**
 * Remembers what accepted slips did outside the library's fields. Once such a sync is undone, those cells are put
 * back as if they had been rejected.
 */
export async function followAcceptedHolds(
  { store, origin }: SyncContext,
  rows: SheetRows,
  { holds, accepted }: HoldState,
): Promise<Pick<HoldState, 'holds' | 'accepted'>> {
  const undone = await reversalsOf(
    store,
    accepted.map(({ batch }) => batch),
  );
  const rejected: Hold[] = [];
  const kept = accepted.filter(({ batch, hold }) => {
    const tab = rows.tab(hold.tabId);
    const isUnderWay = holds.some(({ id, verdict }) => id === hold.id && verdict === 'reject');
    if (!tab || !undone.has(batch) || isUnderWay) return true;
    const cells = findLeftovers(tab, hold.cells);
    if (cells.length > 0) rejected.push({ ...hold, cells, verdict: 'reject' });
    return cells.length > 0;
  });
  const added = holds.flatMap((hold): AcceptedHold[] => {
    const cells = hold.cells.filter(({ field }) => !field);
    const isOfValues = hold.kind !== 'ids' && hold.kind !== 'header';
    const isNew = hold.verdict === 'accept' && !accepted.some((one) => one.hold.id === hold.id);
    return isOfValues && isNew && cells.length > 0 ? [{ batch: origin.batch, hold: { ...hold, cells } }] : [];
  });
  return { holds: [...holds, ...rejected], accepted: [...kept, ...added].slice(-MOST_REMEMBERED) };
}
