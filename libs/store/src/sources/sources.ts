import { isSourceEvent } from '@ledgerline/domain';
import type { Source } from '@ledgerline/domain';
import type { Session } from '../database/session';
import { upsertRows } from '../database/sql';
import type { Projection } from '../log/projection';

export const sourceProjection: Projection = {
  table: 'sources',
  apply: (tx, events) => {
    const rows = events
      .filter(isSourceEvent)
      .map(({ data }) => ({ id: data.id, state: JSON.stringify(data) }));
    return upsertRows(tx, 'sources', ['id'], rows);
  },
};

/** Every source, by name. */
export async function loadSources({ prisma }: Session): Promise<Source[]> {
  const rows = await prisma.$queryRaw<{ state: string }[]>`SELECT state FROM sources ORDER BY id`;
  return rows
    .map((row) => JSON.parse(row.state) as Source)
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}
