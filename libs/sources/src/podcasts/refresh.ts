import { hintOf, messageOf, messageWithHint, newBatch, valueOf } from '@ledgerline/domain';
import type { Schedule, Settings, TrackState } from '@ledgerline/domain';
import { forEditors, type JobQueue, type Library } from '@ledgerline/library';
import { selectTracksOfType, trackIdsOfSource } from '@ledgerline/store';
import pLimit from 'p-limit';
import { changeFeedState, readFeedState, storedCredentials } from '../remote-tracks/feed-state';
import { chooseStationOrFeed } from '../remote-tracks/list-library-items';
import { fetchFeed, recordFeed, whileSubscribed, type EpisodeCounts, type FetchedFeed } from './feeds';

const FEEDS_AT_ONCE = 4;

export interface FeedRefresh extends EpisodeCounts {
  id: string;
  title: string | null;
  error: string | null;
  hint?: string;
}

export function podcastSchedules({ 'podcasts.refreshMinutes': minutes }: Settings): Schedule[] {
  return minutes === 0 ? [] : [{ job: { name: 'podcasts.refresh', data: {} }, everyMs: minutes * 60_000 }];
}

/** A feed that fails keeps its episodes, shows its error, and stops no other. */
export async function refreshPodcasts(library: Library, signal?: AbortSignal): Promise<FeedRefresh[]> {
  const { tracks } = await selectTracksOfType(library.store, { type: 'podcast-feed' });
  const inTurn = pLimit(FEEDS_AT_ONCE);
  // Every one must have ended before a stopping worker closes the database.
  const results = await Promise.allSettled(
    tracks.map((feed) => inTurn(() => refresh(library, feed, signal))),
  );
  return results.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
}

export const refreshEveryPodcast = forEditors((library, _caller, signal?: AbortSignal) =>
  refreshPodcasts(library, signal),
);

/** Takes the feed's id, address or title. */
export const refreshPodcast = forEditors(
  async (library, _caller, typed: string, signal?: AbortSignal): Promise<FeedRefresh> =>
    refresh(library, await chooseStationOrFeed(library.store, 'podcast-feed', typed), signal),
);

async function refresh(library: Library, feed: TrackState, signal?: AbortSignal): Promise<FeedRefresh> {
  signal?.throwIfAborted();
  const { store, log } = library;
  const { id } = feed;
  const title = valueOf(feed, 'title');
  let error: string | null = null;
  let hint: string | undefined;
  try {
    const fetched = await fetchIfChanged(library, feed, signal);
    if (fetched) {
      const counts = await recordFeed(store, newBatch('scanner'), { id, url: feed.place.path }, fetched);
      return { id, title, ...counts, error };
    }
  } catch (failure) {
    signal?.throwIfAborted();
    [error, hint] = [messageOf(failure), hintOf(failure)];
    log.warn({ feedId: id }, `A podcast could not be refreshed: ${messageWithHint(failure)}`);
  }
  await whileSubscribed(store, id, (tx) =>
    changeFeedState(tx, id, { checkedAt: new Date().toISOString(), error, hint }),
  );
  return { id, title, added: 0, updated: 0, error, hint };
}

async function fetchIfChanged(
  library: Library,
  { id, place }: TrackState,
  signal?: AbortSignal,
): Promise<FetchedFeed | null> {
  const { store } = library;
  const { etag, lastModified } = await readFeedState(store, id);
  const hasEpisodes = (await trackIdsOfSource(store, id, { limit: 1 })).length > 0;
  return fetchFeed(store, new URL(place.path), {
    validators: hasEpisodes ? { etag, lastModified } : undefined,
    credentials: await storedCredentials(library, id),
    signal,
  });
}

export const requestPodcastRefresh = forEditors(async (_library, _caller, queue: JobQueue) => ({
  jobId: await queue.enqueue({ name: 'podcasts.refresh', data: {} }),
}));
