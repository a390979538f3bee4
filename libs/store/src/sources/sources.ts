import { isSourceEvent } from '@ledgerline/domain';
import type { Source } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { upsertRows } from '../database/sql';
import type { Projection } from '../log/projection';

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
