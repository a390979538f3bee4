import { formerIdOf, groupBy } from '@ledgerline/domain';
import type { Database, Projection } from '../database/database';
import { listOf, upsertRows } from '../database/sql';

export const formerIdProjection: Projection = {
  table: 'former_ids',
  async apply(tx, allEvents) {
    const events = allEvents.filter((event) => event.type === 'IdForwarded');
    if (events.length === 0) return;
    const stored = await tx.fast.query<
      Record<'id' | 'next_id' | 'current_id', string>
    >`SELECT * FROM former_ids`;
    const next = new Map(stored.map((row) => [row.id, row.next_id]));
    for (const event of events) {
      if (event.data.to === null) next.delete(formerIdOf(event));
      else next.set(formerIdOf(event), event.data.to);
    }
    await tx.fast.execute`DELETE FROM former_ids WHERE id IN ${listOf(tx, events.map(formerIdOf))}`;
    const before = new Map(stored.map((row) => [row.id, row.current_id]));
    for (const event of events) before.delete(formerIdOf(event));
    const rows = [...next].map(([id, next_id]) => ({ id, next_id, current_id: endOf(id, next) }));
    await upsertRows(
      tx,
      'former_ids',
      ['id'],
      rows.filter((row) => row.current_id !== before.get(row.id)),
    );
  },
};

function endOf(id: string, next: ReadonlyMap<string, string>): string {
  // A set's iterator goes on to what is added, and ends at a repeat.
  const way = new Set([id]);
  for (const step of way) way.add(next.get(step) ?? step);
  return [...way].at(-1) ?? id;
}

/** Where each of the former ids among `ids` leads. */
export async function forwardsOf(db: Database, ids: readonly string[]): Promise<Map<string, string>> {
  if (ids.length === 0) return new Map();
  const rows = await db.fast.query<{ id: string; current_id: string }>`
    SELECT id, current_id FROM former_ids WHERE id IN ${listOf(db, ids)}`;
  return new Map(rows.map((row) => [row.id, row.current_id]));
}

/** The ids that lead to each of `ids`, where there are any. */
export async function formerIdsOf(db: Database, ids: readonly string[]): Promise<Map<string, string[]>> {
  const rows = await db.fast.query<{ id: string; current_id: string }>`
    SELECT id, current_id FROM former_ids WHERE current_id IN ${listOf(db, ids)}`;
  const byCurrent = [...groupBy(rows, (row) => row.current_id)];
  return new Map(byCurrent.map(([id, own]) => [id, own.map((row) => row.id)]));
}

/** The ids in the order given, with the current one for each former one. */
export async function currentIds(db: Database, ids: readonly string[]): Promise<string[]> {
  const forwards = await forwardsOf(db, ids);
  return ids.map((id) => forwards.get(id) ?? id);
}
