import type { PodcastFeed } from '@ledgerline/domain';
import { readSettings } from '@ledgerline/library';
import { fetchAddress, MIB, readFeed } from '@ledgerline/media';
import type { Database } from '@ledgerline/store';
import type { FeedState } from '../entries/feed-state';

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
