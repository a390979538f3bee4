import { isSourceEvent } from '@ledgerline/domain';
import type { Source } from '@ledgerline/domain';
import type { Database, Projection, Transaction } from '../database/database';
import { upsertRows } from '../database/sql';

export const sourceProjection: Projection = {
  table: 'sources',
  apply: async (tx, events) => {
    for (const { type, data } of events.filter(isSourceEvent)) {
      if (type === 'SourceRemoved') await tx.prisma.$executeRaw`DELETE FROM sources WHERE id = ${data.id}`;
      else await upsertRows(tx, 'sources', ['id'], [{ id: data.id, state: JSON.stringify(data) }]);
    }
  },
};

/** Every source, by name. */
export async function loadSources({ prisma }: Database): Promise<Source[]> {
  const rows = await prisma.$queryRaw<{ state: string }[]>`SELECT state FROM sources ORDER BY id`;
  return rows
    .map((row) => JSON.parse(row.state) as Source)
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

export type SourceState = 'online' | 'incomplete' | 'offline';

export interface SourceHealth {
  state: SourceState;
  message: string | null;
  checkedAt: string;
  failures: number;
}

/** By source id. A source that was never scanned to the end has no entry. */
export async function loadHealth({ prisma }: Database): Promise<Map<string, SourceHealth>> {
  const rows = await prisma.sourceHealth.findMany();
  return new Map(
    rows.map(({ sourceId, state, ...rest }) => [sourceId, { ...rest, state: state as SourceState }]),
  );
}

export async function saveHealth(
  { prisma }: Transaction,
  sourceId: string,
  state: SourceState,
  message: string | null,
): Promise<void> {
  await prisma.$executeRaw`
    INSERT INTO source_health (source_id, state, message, checked_at, failures)
    VALUES (${sourceId}, ${state}, ${message}, ${new Date().toISOString()}, ${state === 'online' ? 0 : 1})
    ON CONFLICT (source_id) DO UPDATE SET state = excluded.state, message = excluded.message,
      checked_at = excluded.checked_at, failures = excluded.failures * (source_health.failures + 1)`;
}
