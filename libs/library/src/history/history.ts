import {
  belongsInHistory,
  conflictStream,
  listeningStream,
  OWNER_ID,
  redacted,
  shownTo,
  trackStream,
  userIdOf,
} from '@ledgerline/domain';
import type { EventEnvelope, Recorded, ShownEvent, User } from '@ledgerline/domain';
import {
  allowedSourceIds,
  eventsOfStreams,
  namesOfAllUsers,
  rebuildReadModels,
  verifyReadModels,
} from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { requireTracks } from '../tracks/find-tracks';
import { forAdmins, forListeners } from '../use-case';
import { eventsInReach, withoutForeignPaths } from './events-in-reach';

export type HistoryLine = ShownEvent & {
  position: number;
  at: string;
  /** A user's name, `scanner` or `sheet`. */
  actor: string;
  batch: string;
  stream: string;
};

/** The caller's ratings, stars and plays of the track are among the lines. */
export const trackHistory = forListeners(
  async ({ store }, caller, trackId: string): Promise<HistoryLine[]> => {
    const [id = ''] = await requireTracks(store, [trackId], caller.id);
    const events = await eventsOfStreams(store, [
      trackStream(id),
      conflictStream(id),
      listeningStream(caller.id, id),
    ]);
    const allowed = await allowedSourceIds(store, caller.id);
    return viewEvents(
      store,
      (await withoutForeignPaths(store, allowed, events.filter(belongsInHistory))).map((event) =>
        redacted(event, allowed),
      ),
    );
  },
);

/** The part of some events that a user may see. */
export async function eventsSeenBy(
  db: Database,
  user: User,
  events: readonly Recorded[],
): Promise<HistoryLine[]> {
  if (events.length === 0) return [];
  const allowed = await allowedSourceIds(db, user.id);
  const reached = await withoutForeignPaths(db, allowed, await eventsInReach(db, user.id, allowed, events));
  return viewEvents(
    db,
    reached.flatMap((event) => shownTo(user, redacted(event, allowed)) ?? []),
  );
}

async function viewEvents(
  db: Database,
  events: readonly (ShownEvent & EventEnvelope)[],
): Promise<HistoryLine[]> {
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

export const rebuildLibrary = forAdmins(({ store }) => rebuildReadModels(store));

export const verifyLibrary = forAdmins(({ store }) => verifyReadModels(store));
