import { chunks, type Origin, type PodcastFeed } from '@ledgerline/domain';
import { readSettings } from '@ledgerline/library';
import { fetchAddress, MIB, readFeed } from '@ledgerline/media';
import { loadTracks, type Database, type Store, type Transaction } from '@ledgerline/store';
import { changeFeedState, type FeedState } from '../remote-tracks/feed-state';
import {
  episodeTracks,
  putFeeds,
  putRemoteTracks,
  REMOTE_TRACKS_PER_WRITE,
} from '../remote-tracks/put-remote-tracks';

const FEED_LIMITS = { maxBytes: 50 * MIB, timeoutMs: 60_000 };

type Validators = Pick<FeedState, 'etag' | 'lastModified'>;

export interface FetchedFeed extends PodcastFeed {
  validators: Validators;
}

export interface FeedRequest {
  /** Those of the last answer, to ask only for a feed that has changed since. */
  validators?: Validators;
  credentials?: string | null;
  signal?: AbortSignal;
}

/** Null if the feed has not changed. */
export async function fetchFeed(
  db: Database,
  url: URL,
  { validators, credentials, signal }: FeedRequest,
): Promise<FetchedFeed | null> {
  const headers = {
    ...(validators?.etag && { 'If-None-Match': validators.etag }),
    ...(validators?.lastModified && { 'If-Modified-Since': validators.lastModified }),
  };
  const allowLocal = (await readSettings(db))['network.allowLocal'];
  return fetchAddress(url, { ...FEED_LIMITS, allowLocal, headers, credentials, signal }, async (fetched) => {
    if (fetched.notModified) return null;
    const { etag = null, 'last-modified': lastModified = null } = fetched.headers;
    return { ...(await readFeed(fetched.body, fetched.url)), validators: { etag, lastModified } };
  });
}

export interface EpisodeCounts {
  added: number;
  updated: number;
}

/** Does nothing, and gives null, if someone unsubscribed while the feed was being fetched. */
export function whileSubscribed<T>(
  store: Store,
  id: string,
  work: (tx: Transaction) => Promise<T>,
): Promise<T | null> {
  return store.write(async (tx) => ((await loadTracks(tx, [id])).has(id) ? work(tx) : null));
}

/** Adds and updates, and removes nothing. The validators are saved last, so work that is cut short is done again. */
export async function recordFeed(
  store: Store,
  origin: Origin,
  { id, url }: { id: string; url: string },
  { feed, episodes, validators }: FetchedFeed,
): Promise<EpisodeCounts> {
  const counts = { added: 0, updated: 0 };
  const remotes = await episodeTracks(store, id, episodes);
  // Reversed, so that of two items with one id the first in the feed is kept.
  const distinct = [...new Map(remotes.reverse().map((remote) => [remote.id, remote])).values()];
  for (const batch of chunks(distinct, REMOTE_TRACKS_PER_WRITE)) {
    const outcome = await whileSubscribed(store, id, (tx) => putRemoteTracks(tx, origin, batch, 'update'));
    counts.added += outcome?.added ?? 0;
    counts.updated += outcome?.updated ?? 0;
  }
  await whileSubscribed(store, id, async (tx) => {
    await putFeeds(tx, origin, [{ ...feed, url }], 'update');
    await changeFeedState(tx, id, {
      ...validators,
      checkedAt: new Date().toISOString(),
      error: null,
      hint: undefined,
    });
  });
  return counts;
}
