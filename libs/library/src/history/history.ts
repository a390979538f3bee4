import { conflictStream, OWNER_ID, trackStream, userIdOf } from '@ledgerline/domain';
import type { LibraryEvent, Recorded } from '@ledgerline/domain';
import { eventsOfStreams, listUsers } from '@ledgerline/store';
import type { Session } from '@ledgerline/store';
import { getTrack } from '../tracks/find-tracks';

export type HistoryEntry = LibraryEvent & {
  position: number;
  at: string;
  /** A user's name, `scanner` or `sheet`. */
  actor: string;
  batch: string;
  stream: string;
};

export async function trackHistory(session: Session, trackId: string): Promise<HistoryEntry[]> {
  const { id } = await getTrack(session, trackId);
  return viewEvents(session, await eventsOfStreams(session, [trackStream(id), conflictStream(id)]));
}

export async function viewEvents(session: Session, events: readonly Recorded[]): Promise<HistoryEntry[]> {
  const users = events.length > 0 ? await listUsers(session) : [];
  const names = new Map([[OWNER_ID, 'owner'], ...users.map((user) => [user.id, user.name] as const)]);
  return events.map(({ version: _version, ...event }) => ({
    ...event,
    actor: names.get(userIdOf(event.actor) ?? '') ?? event.actor,
  }));
}
