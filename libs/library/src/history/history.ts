import {
  conflictStream,
  hasRole,
  isDeviceEvent,
  isPlaylistEvent,
  isSourceEvent,
  isTrackEvent,
  listeningStream,
  OWNER_ID,
  ownerOfEvent,
  trackStream,
  userIdOf,
} from '@ledgerline/domain';
import type { EventEnvelope, LibraryEvent, Recorded, User } from '@ledgerline/domain';
import {
  allowedSourceIds,
  eventsOfStreams,
  namesOfAllUsers,
  rebuildReadModels,
  verifyReadModels,
} from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { requireTracks } from '../tracks/require-tracks';
import { useCase } from '../use-case';
import { eventsInReach, withoutPlacesOutOfReach } from './events-in-reach';

/** All that others learn of a change to a shared playlist: enough to load it again, or to close it. */
interface PlaylistNotice {
  type: 'PlaylistChanged';
  data: { ownerId: string; shared: boolean };
}

type Shown = (LibraryEvent | PlaylistNotice) & EventEnvelope;

export type HistoryEntry = (LibraryEvent | PlaylistNotice) & {
  position: number;
  at: string;
  /** A user's name, `scanner` or `sheet`. */
  actor: string;
  batch: string;
  stream: string;
};

/** The caller's ratings, stars and plays of the track are among the entries. */
export const trackHistory = useCase(
  'listener',
  async ({ store }, caller, trackId: string): Promise<HistoryEntry[]> => {
    const [id = ''] = await requireTracks(store, [trackId], caller.id);
    const events = await eventsOfStreams(store, [
      trackStream(id),
      conflictStream(id),
      listeningStream(caller.id, id),
    ]);
    const allowed = await allowedSourceIds(store, caller.id);
    return viewEvents(
      store,
      events
        .filter((event) => event.type !== 'ResumePositionSaved')
        .map((event) => withoutPlacesOutOfReach(event, allowed)),
    );
  },
);

/** The part of some events that a user may see. */
export async function eventsSeenBy(
  db: Database,
  user: User,
  events: readonly Recorded[],
): Promise<HistoryEntry[]> {
  if (events.length === 0) return [];
  const allowed = await allowedSourceIds(db, user.id);
  const reached = await eventsInReach(db, user.id, allowed, events);
  return viewEvents(
    db,
    reached.flatMap((event) => shownTo(user, withoutPlacesOutOfReach(event, allowed)) ?? []),
  );
}

export async function viewEvents(db: Database, events: readonly Shown[]): Promise<HistoryEntry[]> {
  const names = events.length > 0 ? await userNames(db) : undefined;
  return events.map(({ version: _version, ...event }) => ({
    ...event,
    actor: names?.get(userIdOf(event.actor) ?? '') ?? event.actor,
  }));
}

/** By id. The first admin has a name even before they exist. */
export async function userNames(db: Database): Promise<Map<string, string>> {
  return new Map([[OWNER_ID, 'owner'], ...(await namesOfAllUsers(db))]);
}

function shownTo(user: User, event: Recorded): Shown | null {
  if (isDeviceEvent(event)) return hasRole(user, 'admin') ? event : null;
  const owner = ownerOfEvent(event);
  if (owner === null)
    return hasRole(user, 'editor') || isTrackEvent(event) || isSourceEvent(event) ? event : null;
  if (owner === user.id) return event;
  if (!isPlaylistEvent(event) || !(event.data.shared || event.type === 'PlaylistSharingChanged')) return null;
  return { ...event, type: 'PlaylistChanged', data: { ownerId: owner, shared: event.data.shared } };
}

export const rebuildLibrary = useCase('admin', ({ store }) => rebuildReadModels(store));

export const verifyLibrary = useCase('admin', ({ store }) => verifyReadModels(store));
