import type {
  FieldValue,
  Recorded,
  RemovedRow,
  RowBase,
  SheetConflict,
  SheetField,
} from '@ledgerline/domain';
import type { Database, Projection, Row, Transaction } from './database/database';
import { listOf, raw, upsertRows } from './database/sql';

export type Dated<Item> = Item & { at: string; batch: string };

/** A table of the things that one event opens and another closes. */
function openItems(table: string, opens: Recorded['type'], closes: Recorded['type']): Projection {
  return {
    table,
    async apply(tx, events) {
      const latest = new Map<string, Row | null>();
      for (const { type, data, position, at, batch } of events) {
        if ((type !== opens && type !== closes) || !('id' in data)) continue;
        const row = { id: data.id, position, state: JSON.stringify({ ...data, at, batch }) };
        latest.set(data.id, type === opens ? row : null);
      }
      const closed = [...latest].flatMap(([id, row]) => (row ? [] : id));
      if (closed.length > 0)
        await tx.fast.execute`DELETE FROM ${raw(table)} WHERE id IN ${listOf(tx, closed)}`;
      await upsertRows(
        tx,
        table,
        ['id'],
        [...latest.values()].filter((row) => row !== null),
      );
    },
  };
}

export const conflictProjection = openItems('sheet_conflicts', 'SheetConflictFound', 'SheetConflictResolved');
export const removedRowProjection = openItems('sheet_removed_rows', 'SheetRowRemoved', 'SheetRowRestored');

/** Oldest first. */
export async function loadConflicts(db: Database): Promise<Dated<SheetConflict>[]> {
  const rows = await db.prisma.sheetConflict.findMany({ orderBy: { position: 'asc' } });
  return rows.map((row) => JSON.parse(row.state) as Dated<SheetConflict>);
}

/** Oldest first. */
export async function loadRemovedRows(db: Database): Promise<Dated<RemovedRow>[]> {
  const rows = await db.prisma.sheetRemovedRow.findMany({ orderBy: { position: 'asc' } });
  return rows.map((row) => JSON.parse(row.state) as Dated<RemovedRow>);
}

export async function loadBases(db: Database, keys: readonly string[]): Promise<Map<string, RowBase>> {
  const rows = await db.fast.query<{ key: string; state: string }>`
    SELECT key, state FROM sheet_bases WHERE key IN ${listOf(db, keys)}`;
  return new Map(rows.map((row) => [row.key, JSON.parse(row.state) as RowBase]));
}

export async function loadAllBases(db: Database): Promise<Map<string, RowBase>> {
  const rows = await db.fast.query<{ key: string; state: string }>`SELECT key, state FROM sheet_bases`;
  return new Map(rows.map((row) => [row.key, JSON.parse(row.state) as RowBase]));
}

/** By key, these values of every base that stands for exactly one row. A value that is not there is null. */
export async function loadBaseValues(
  db: Database,
  fields: readonly SheetField[],
): Promise<Map<string, FieldValue[]>> {
  // Postgres refuses to look into JSON that has a NUL in any text.
  if (db.dialect !== 'sqlite') {
    const bases = [...(await loadAllBases(db))].filter(([, { removed, copies }]) => !removed && !copies);
    return new Map(bases.map(([key, { values }]) => [key, fields.map((field) => values[field] ?? null)]));
  }
  // One text for the whole table takes a third of the time that its rows would.
  const values = raw(fields.map((field) => `state -> '$.values.${field}'`).join(', '));
  const [row] = await db.fast.query<{ entries: string }>`
    SELECT json_group_array(json_array(key, json_array(${values}))) AS entries FROM sheet_bases
    WHERE state -> '$.removed' IS NULL AND state -> '$.copies' IS NULL`;
  return new Map(JSON.parse(row?.entries ?? '[]') as [string, FieldValue[]][]);
}

export function saveBases(tx: Transaction, bases: Iterable<readonly [string, RowBase]>): Promise<void> {
  const rows = [...bases].map(([key, base]) => ({ key, state: JSON.stringify(base) }));
  return upsertRows(tx, 'sheet_bases', ['key'], rows);
}

export async function forgetBases({ prisma }: Transaction): Promise<void> {
  await prisma.sheetBase.deleteMany();
}
