import { sortKey, userIdOf } from '@ledgerline/domain';
import type { Actor, TrackState } from '@ledgerline/domain';
import { countEntries, loadListening, selectEntries } from '@ledgerline/store';
import type { EntryCount, Session } from '@ledgerline/store';
import { chooseEntry } from '../entries/choose-entry';
import { viewEntry } from '../entries/entry-view';
import type { Entry } from '../entries/entry-view';
import type { EntryPage, EntryPaging } from '../entries/list-entries';
import { readFeedState } from './feed-state';

export interface Podcast extends Entry {
  episodes: number;
  /** When the feed was last asked for, whether or not that worked. */
  checkedAt: string | null;
}

/** Its `sourceId` is its feed's id. The position and the count are the user's own. */
export interface Episode extends Entry {
  positionMs: number | null;
  playCount: number;
}

/** By title. */
export async function listPodcasts(session: Session): Promise<Podcast[]> {
  const { tracks } = await selectEntries(session, { type: 'podcast-feed' });
  const counts = await countEntries(session, 'podcast-episode');
  const podcasts = await Promise.all(tracks.map((feed) => viewPodcast(session, feed, counts)));
  return podcasts.sort((a, b) => (sortKey(a.title ?? '') < sortKey(b.title ?? '') ? -1 : 1));
}

/** Takes the feed's id, address or title. */
export async function getPodcast(session: Session, typed: string): Promise<Podcast> {
  const feed = await chooseEntry(session, 'podcast-feed', typed);
  return viewPodcast(session, feed, await countEntries(session, 'podcast-episode'));
}

/** The episodes of one feed or of all, newest first. */
export async function listEpisodes(
  session: Session,
  actor: Actor,
  { feed, ...paging }: EntryPaging & { feed?: string },
): Promise<EntryPage<Episode>> {
  const sourceId = feed === undefined ? undefined : (await chooseEntry(session, 'podcast-feed', feed)).id;
  const { tracks, nextCursor } = await selectEntries(session, {
    ...paging,
    type: 'podcast-episode',
    sourceId,
    newestFirst: true,
  });
  const ids = tracks.map((track) => track.id);
  const listening = await loadListening(session, userIdOf(actor) ?? '', ids);
  const items = tracks.map((track) => {
    const { positionMs = null, playCount = 0 } = listening.get(track.id) ?? {};
    return { ...viewEntry(track), positionMs, playCount };
  });
  return { items, nextCursor };
}

async function viewPodcast(
  session: Session,
  feed: TrackState,
  counts: readonly EntryCount[],
): Promise<Podcast> {
  const { checkedAt, error } = await readFeedState(session, feed.id);
  const own = counts.find(({ sourceId, status }) => sourceId === feed.id && status === 'present');
  return { ...viewEntry(feed), error, episodes: own?.count ?? 0, checkedAt };
}
