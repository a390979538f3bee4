import { chunks, currentShape, withoutAddresses, type Recorded } from '@ledgerline/domain';
import type { Transaction } from '../database/database';
import { insertRows, listOf, sql } from '../database/sql';
import { selectEvents } from './read-log';

const STREAMS_PER_STEP = 200;

/**
 * The address of a feed, an episode or a station may hold a token. An event's whole data is therefore kept beside
 * the log, where `selectEvents` finds it, until its track is forgotten. Gives the events as the log is to hold them.
 */
export async function withholdAddresses(tx: Transaction, events: readonly Recorded[]): Promise<Recorded[]> {
  const logged = events.map(withoutAddresses);
  const forgottenAt = new Map(
    events.flatMap(({ type, stream, position }) => (type === 'TrackForgotten' ? [[stream, position]] : [])),
  );
  if (forgottenAt.size > 0)
    await tx.fast.execute`DELETE FROM withheld_data WHERE stream IN ${listOf(tx, [...forgottenAt.keys()])}`;
  const rows = events
    .filter((event, at) => event !== logged[at] && event.position > (forgottenAt.get(event.stream) ?? 0))
    .map(({ position, stream, data }) => ({ position, stream, data: JSON.stringify(data) }));
  if (rows.length > 0) await insertRows(tx, 'withheld_data', rows);
  return logged;
}

/** Does the same for a log of an older format, which holds the addresses itself. */
export async function withholdOlderAddresses(tx: Transaction): Promise<void> {
  const found = await tx.fast.query<{ stream: string }>`
    SELECT DISTINCT stream FROM events WHERE substr(stream, 1, 6) = 'track:' AND data LIKE '%://%'
    AND stream NOT IN (SELECT stream FROM withheld_data)`;
  for (const some of chunks(found, STREAMS_PER_STEP)) {
    const streams = some.map(({ stream }) => stream);
    const events = await selectEvents(tx, sql`stream IN ${listOf(tx, streams)} ORDER BY position`);
    for (const [at, event] of (await withholdAddresses(tx, events)).entries()) {
      if (event === events[at]) continue;
      await tx.fast.execute`
        UPDATE events SET data = ${JSON.stringify(event.data)}, shape = ${currentShape(event.type)}
        WHERE position = ${event.position}`;
    }
  }
}
