import { isSourceEvent, messageOf, type Explanation, type Source } from '@ledgerline/domain';
import type { Database, Projection, Transaction } from '../database/database';

export const sourceProjection: Projection = {
  table: 'sources',
  apply: async (tx, events) => {
    for (const { type, data } of events.filter(isSourceEvent)) {
      await tx.prisma.source.deleteMany({ where: { id: data.id } });
      if (type !== 'SourceRemoved')
        await tx.prisma.source.create({ data: { id: data.id, state: JSON.stringify(data) } });
    }
  },
};

/** Every source, by name. */
export async function loadSources({ fast }: Database): Promise<Source[]> {
  const rows = await fast.query<{ state: string }>`SELECT state FROM sources ORDER BY id`;
  return rows
    .map((row) => JSON.parse(row.state) as Source)
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

export type SourceState = 'online' | 'incomplete' | 'offline';

export interface SourceHealth {
  state: SourceState;
  message: string | null;
  hint?: string;
  checkedAt: string;
  failures: number;
}

/** By source id. A source that was never scanned to the end is left out. */
export async function loadHealth({ prisma }: Database): Promise<Map<string, SourceHealth>> {
  const rows = await prisma.sourceHealth.findMany();
  return new Map(
    rows.map(({ sourceId, state, message: lines, ...rest }) => {
      const [message = null, hint] = lines?.split('\n') ?? [];
      return [sourceId, { ...rest, state: state as SourceState, message, hint }];
    }),
  );
}

export async function saveHealth(
  { prisma }: Transaction,
  sourceId: string,
  state: SourceState,
  cause: Explanation | null,
): Promise<void> {
  // One column holds both: the message is its first line, and any hint its second.
  const message = cause && [messageOf(cause), cause.hint].filter(Boolean).join('\n');
  const health = { state, message, checkedAt: new Date().toISOString() };
  const isOnline = state === 'online';
  await prisma.sourceHealth.upsert({
    where: { sourceId },
    create: { sourceId, ...health, failures: isOnline ? 0 : 1 },
    update: { ...health, failures: isOnline ? 0 : { increment: 1 } },
  });
}

/** The source then counts as not scanned yet. */
export async function dropHealth({ prisma }: Transaction, sourceId: string): Promise<void> {
  await prisma.sourceHealth.deleteMany({ where: { sourceId } });
}
