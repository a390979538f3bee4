import { sortKey, type TrackState } from '@ledgerline/domain';
import { forListeners } from '@ledgerline/library';
import { countTracksByType, loadListeningWithPositions, selectTracksOfType } from '@ledgerline/store';
import type { Database, TypeCount } from '@ledgerline/store';
import { readFeedState } from '../remote-tracks/feed-state';
import { viewLibraryItem, type LibraryItem } from '../remote-tracks/library-item';
import { chooseStationOrFeed } from '../remote-tracks/list-library-items';
import type { LibraryItemPage, LibraryItemPaging } from '../remote-tracks/list-library-items';

export interface Podcast extends LibraryItem {
  episodes: number;
  /** When the feed was last asked for, whether or not that worked. */
  checkedAt: string | null;
  hint?: string;
}

/** Its `sourceId` is its feed's id. The position and the count are the user's own. */
export interface Episode extends LibraryItem {
  positionMs: number | null;
  playCount: number;
}

/** By title. */
export const listPodcasts = forListeners(async ({ store }): Promise<Podcast[]> => {
  const { tracks } = await selectTracksOfType(store, { type: 'podcast-feed' });
  const counts = await countTracksByType(store, 'podcast-episode');
  const podcasts = await Promise.all(tracks.map((feed) => viewPodcast(store, feed, counts)));
  return podcasts.sort((a, b) => (sortKey(a.title ?? '') < sortKey(b.title ?? '') ? -1 : 1));
});

/** Takes the feed's id, address or title. */
export const getPodcast = forListeners(async ({ store }, _caller, typed: string): Promise<Podcast> => {
  const feed = await chooseStationOrFeed(store, 'podcast-feed', typed);
  return viewPodcast(store, feed, await countTracksByType(store, 'podcast-episode'));
});

/** The episodes of one feed or of all, newest first. */
export const listEpisodes = forListeners(
  async (
    { store },
    caller,
    { feed, ...paging }: LibraryItemPaging & { feed?: string },
  ): Promise<LibraryItemPage<Episode>> => {
    const sourceId =
      feed === undefined ? undefined : (await chooseStationOrFeed(store, 'podcast-feed', feed)).id;
    const { tracks, nextCursor } = await selectTracksOfType(store, {
      ...paging,
      type: 'podcast-episode',
      sourceId,
      newestFirst: true,
    });
    return { items: await viewEpisodes(store, caller.id, tracks), nextCursor };
  },
);

export async function viewEpisodes(
  db: Database,
  userId: string,
  tracks: readonly TrackState[],
): Promise<Episode[]> {
  const listening = await loadListeningWithPositions(
    db,
    userId,
    tracks.map(({ id }) => id),
  );
  return tracks.map((track) => {
    const { positionMs = null, playCount = 0 } = listening.get(track.id) ?? {};
    return { ...viewLibraryItem(track), positionMs, playCount };
  });
}

export async function viewPodcast(
  db: Database,
  feed: TrackState,
  counts: readonly TypeCount[],
): Promise<Podcast> {
  const { checkedAt, error, hint } = await readFeedState(db, feed.id);
  const own = counts.find(({ sourceId, status }) => sourceId === feed.id && status === 'present');
  return { ...viewLibraryItem(feed), error, hint, episodes: own?.count ?? 0, checkedAt };
}
