import { invalid, type AllowedSources, type PlaylistEntry } from '@ledgerline/domain';
import { allowedSourceIds, trackStatuses, type Database } from '@ledgerline/store';
import { pageTracks, viewTracks } from '../tracks/find-tracks';
import type { Track } from '../tracks/track-view';
import { forListeners } from '../use-case';
import { readablePlaylist } from './playlist-view';

/** A smart playlist has no entries of its own, so its items have neither an id nor a position. */
export interface PlaylistItem {
  entryId: number | null;
  /** From 1, counting missing tracks. */
  position: number | null;
  track: Track;
}

export interface PlaylistPage {
  items: PlaylistItem[];
  nextCursor: string | null;
}

export interface PlaylistPaging {
  includeMissing?: boolean;
  limit: number;
  cursor?: string;
  /** How many tracks to pass over, from the cursor or the start. */
  offset?: number;
}

type Place = PlaylistEntry & { index: number };

/** Ratings and plays are the reader's, in the rule as in the tracks, so that sharing gives none away. */
export async function playlistEntries(
  db: Database,
  userId: string,
  id: string,
  paging: PlaylistPaging,
): Promise<PlaylistPage> {
  const { includeMissing, limit, cursor, offset = 0 } = paging;
  const { selection, entries } = await readablePlaylist(db, userId, id);
  if (selection) {
    const { items, nextCursor } = await pageTracks(
      db,
      userId,
      { selection, includeMissing, withoutHidden: includeMissing },
      limit,
      cursor,
      offset,
    );
    return { items: items.map((track) => ({ entryId: null, position: null, track })), nextCursor };
  }

  const allowed = await allowedSourceIds(db, userId);
  const places = (await placesShown(db, entries, allowed, { ...paging, limit: offset + limit })).slice(
    offset,
  );
  const [page, next] = [places.slice(0, limit), places[limit]];
  const trackIds = page.map((place) => place.trackId);
  const tracks = new Map((await viewTracks(db, trackIds, userId)).map((track) => [track.id, track]));
  return {
    items: page.flatMap((place) => {
      const track = tracks.get(place.trackId);
      return track ? { entryId: place.id, position: place.index + 1, track } : [];
    }),
    nextCursor: next ? `${next.id}.${next.index}` : null,
  };
}

export const getPlaylistPage = forListeners(({ store }, caller, id: string, paging: PlaylistPaging) =>
  playlistEntries(store, caller.id, id, paging),
);

/** Loads more than a page if there is more, which shows that another page follows. */
async function placesShown(
  db: Database,
  entries: readonly PlaylistEntry[],
  allowed: AllowedSources,
  { includeMissing, limit, cursor }: PlaylistPaging,
): Promise<Place[]> {
  const places: Place[] = [];
  let start = cursor ? startOf(cursor, entries) : 0;
  for (let step = limit + 1; places.length <= limit && start < entries.length; start += step, step *= 2) {
    const some = entries.slice(start, start + step);
    const trackIds = some.map((entry) => entry.trackId);
    const statuses = await trackStatuses(db, trackIds, allowed);
    for (const [offset, entry] of some.entries()) {
      const status = statuses.get(entry.trackId);
      if (status === 'present' || (status && includeMissing))
        places.push({ ...entry, index: start + offset });
    }
  }
  return places;
}

/** The cursor names the next entry, so edits before it shift nothing. Its index serves if it has gone. */
function startOf(cursor: string, entries: readonly PlaylistEntry[]): number {
  const [, id, index] = /^(\d{1,15})\.(\d{1,9})$/.exec(cursor) ?? [];
  if (!id) {
    throw invalid('The cursor is not one that this listing gave. Start again without it.');
  }
  const found = entries.findIndex((entry) => entry.id === Number(id));
  return found < 0 ? Number(index) : found;
}
