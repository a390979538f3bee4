import {
  ERASED_NAME,
  erasedStream,
  listeningStream,
  playlistStream,
  userActor,
  type EventType,
} from '@ledgerline/domain';
import type { Transaction } from '../database/database';
import { listOf } from '../database/sql';
import { replaceReadModels } from '../log/projections';

const ERASED: EventType = 'EventErased';

/** Blanks a removed user's name, and every event of their listening, of their imports' names and of the playlists that follow no file. */
export async function eraseUser(tx: Transaction, userId: string): Promise<void> {
  const listening = listeningStream(userId, '');
  const playlists = await tx.fast.query<{ id: string }>`
    SELECT id FROM playlists WHERE owner_id = ${userId}
    AND id NOT IN (SELECT playlist_id FROM playlist_files WHERE playlist_id IS NOT NULL)`;
  const streams = playlists.map(({ id }) => playlistStream(id));
  const events = await tx.fast.query<{ position: number; batch: string }>`
    SELECT position, batch FROM events
    WHERE substr(stream, 1, length(${listening})) = ${listening} OR stream IN ${listOf(tx, streams)}
      OR (type = 'ImportMade' AND actor = ${userActor(userId)})
    ORDER BY position`;
  for (const run of runsOf(events.map(({ position }) => position))) await blankEvents(tx, run);
  await unnameImports(tx, new Set(events.map(({ batch }) => batch)));
  await tx.prisma.user.updateMany({ where: { id: userId }, data: { name: ERASED_NAME } });
  // A batch of events on a queue names their streams.
  await tx.prisma.job.deleteMany({ where: { state: { not: 'running' }, data: { contains: listening } } });
  if (events.length > 0) await replaceReadModels(tx);
}

/** An import that an admin made for them may be named after them. Its event stays, so that the rest can be undone. */
async function unnameImports({ prisma }: Transaction, batches: ReadonlySet<string>): Promise<void> {
  const imports = await prisma.event.findMany({ where: { type: 'ImportMade' } });
  for (const { position, data } of imports.filter(({ batch }) => batches.has(batch))) {
    const unnamed = { ...(JSON.parse(data) as object), name: ERASED_NAME };
    await prisma.event.updateMany({ where: { position }, data: { data: JSON.stringify(unnamed) } });
  }
}

interface Run {
  first: number;
  last: number;
}

function runsOf(positions: readonly number[]): Run[] {
  const runs: Run[] = [];
  for (const position of positions) {
    const run = runs.at(-1);
    if (run?.last === position - 1) run.last = position;
    else runs.push({ first: position, last: position });
  }
  return runs;
}

/** Their positions stay, so the log has no gap. They take the time of the event before, as their own tells of a play. */
function blankEvents({ fast }: Transaction, { first, last }: Run): Promise<void> {
  return fast.execute`
    UPDATE events SET stream = ${erasedStream('')} || CAST(position AS TEXT), version = 1, type = ${ERASED}, shape = 1,
      data = '{}', actor = 'scanner', batch = 'erased', request = NULL,
      at = (SELECT at FROM events AS earlier WHERE earlier.position = ${Math.max(1, first - 1)})
    WHERE position BETWEEN ${first} AND ${last}`;
}
