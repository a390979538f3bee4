import {
  blankListening,
  decideListeningImport,
  evolveListening,
  groupBy,
  isListeningEvent,
  listeningStream,
  subjectOfListening,
  unique,
  wasUnstarredHere,
} from '@ledgerline/domain';
import type { ImportedListening, Listening, ListeningEvent, Origin } from '@ledgerline/domain';
import {
  appendEvents,
  eventsOfStreams,
  keptIds,
  knownAlbumAndArtistIds,
  loadListening,
  partIdsOf,
  streamVersions,
  trackStatuses,
} from '@ledgerline/store';
import type { Transaction } from '@ledgerline/store';

/** Changes a user's ratings, stars or plays of each id, and counts those that changed. Unknown ids are skipped. */
export async function changeListening(
  tx: Transaction,
  origin: Origin,
  userId: string,
  trackIds: readonly string[],
  decide: (state: Listening) => ListeningEvent[],
): Promise<number> {
  const known = await trackStatuses(tx, trackIds);
  const albumsAndArtists = await knownAlbumAndArtistIds(
    tx,
    trackIds.filter((id) => !known.has(id)),
  );
  const states = await loadListening(tx, userId, trackIds);
  const changes = unique(trackIds)
    .filter((trackId) => known.has(trackId) || albumsAndArtists.has(trackId))
    .map((trackId) => ({
      stream: listeningStream(userId, trackId),
      events: decide(states.get(trackId) ?? blankListening(userId, trackId)),
    }))
    .filter((change) => change.events.length > 0);
  if (changes.length === 0) return 0;

  const versions = await streamVersions(
    tx,
    changes.map((change) => change.stream),
  );
  await appendEvents(
    tx,
    origin,
    changes.map((change) => ({ ...change, expectedVersion: versions.get(change.stream) ?? 0 })),
  );
  return changes.length;
}

/**
 * Takes over another program's ratings, stars and play totals, and counts the tracks that changed.
 * Plays made here add to the total, and a rating given or a star taken off here stays so.
 */
export async function importListening(
  tx: Transaction,
  origin: Origin,
  userId: string,
  items: readonly ImportedListening[],
): Promise<number> {
  const telling = items.filter(
    (item) => item.rating || item.starredAt || item.playCount || item.lastPlayedAt,
  );
  const trackIds = await keptIds(
    tx,
    telling.map((item) => item.trackId),
  );
  // What was said of a file that a CUE sheet divides holds for each of its tracks.
  const partsOf = await partIdsOf(tx, trackIds);
  const resolved = telling.flatMap((item, index) =>
    (partsOf.get(trackIds[index]) ?? [trackIds[index] ?? item.trackId]).map((trackId) => ({
      ...item,
      trackId,
    })),
  );
  const byTrack = groupBy(resolved, (item) => item.trackId);
  const starred = resolved.flatMap((item) => (item.starredAt ? listeningStream(userId, item.trackId) : []));
  const pasts = groupBy(
    starred.length > 0 ? (await eventsOfStreams(tx, starred)).filter(isListeningEvent) : [],
    (event) => subjectOfListening(event).trackId,
  );
  return changeListening(tx, origin, userId, [...byTrack.keys()], (stored) => {
    const group = byTrack.get(stored.trackId) ?? [];
    const rating = group.findLast((item) => item.rating)?.rating;
    const star = wasUnstarredHere(pasts.get(stored.trackId) ?? []) && { starredAt: null };
    const events: ListeningEvent[] = [];
    for (const item of group) {
      events.push(
        ...decideListeningImport(events.reduce(evolveListening, stored), { ...item, rating, ...star }),
      );
    }
    return events;
  });
}
