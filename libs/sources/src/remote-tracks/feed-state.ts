import { unseal, type Library } from '@ledgerline/library';
import { readValue, writeValue, type Database, type Transaction } from '@ledgerline/store';

/** What fetching a feed needs and leaves. It is kept outside the log, as it holds a secret and changes hourly. */
export interface FeedState {
  checkedAt: string | null;
  error: string | null;
  hint?: string;
  etag: string | null;
  lastModified: string | null;
  /** `user:password`, encrypted. */
  sealedCredentials: string | null;
}

const UNCHECKED: FeedState = {
  checkedAt: null,
  error: null,
  etag: null,
  lastModified: null,
  sealedCredentials: null,
};

const keyOf = (feedId: string): string => `podcasts.feed.${feedId}`;

export async function readFeedState(db: Database, feedId: string): Promise<FeedState> {
  return { ...UNCHECKED, ...(await readValue<FeedState>(db, keyOf(feedId))) };
}

export async function changeFeedState(
  tx: Transaction,
  feedId: string,
  changes: Partial<FeedState>,
): Promise<void> {
  await writeValue(tx, keyOf(feedId), { ...(await readFeedState(tx, feedId)), ...changes });
}

export function dropFeedState(tx: Transaction, feedId: string): Promise<void> {
  return writeValue(tx, keyOf(feedId), null);
}

export async function storedCredentials({ store, config }: Library, feedId: string): Promise<string | null> {
  const { sealedCredentials } = await readFeedState(store, feedId);
  return sealedCredentials && unseal(config, 'feed-password', sealedCredentials);
}
