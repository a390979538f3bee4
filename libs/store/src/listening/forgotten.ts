import { isListeningEvent, subjectOfListening, trackIdOf } from '@ledgerline/domain';
import type { Recorded } from '@ledgerline/domain';
import type { Transaction } from '../database/database';
import { listOf, raw } from '../database/sql';

/** The position at which each track was last forgotten among these events. */
export function forgottenAt(events: readonly Recorded[]): Map<string, number> {
  return new Map(
    events.flatMap((event) => (event.type === 'TrackForgotten' ? [[trackIdOf(event), event.position]] : [])),
  );
}

/** Deletes a table's rows of forgotten tracks, and gives the listening events that still count. */
export async function dropForgotten(
  tx: Transaction,
  table: string,
  events: readonly Recorded[],
): Promise<readonly Recorded[]> {
  const forgotten = forgottenAt(events);
  if (forgotten.size === 0) return events;
  await tx.prisma
    .$executeRaw`DELETE FROM ${raw(table)} WHERE track_id IN ${listOf(tx, [...forgotten.keys()])}`;
  return events.filter(
    (event) =>
      isListeningEvent(event) && event.position > (forgotten.get(subjectOfListening(event).trackId) ?? 0),
  );
}
