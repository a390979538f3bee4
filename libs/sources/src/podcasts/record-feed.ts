import { chunks } from '@ledgerline/domain';
import type { Origin } from '@ledgerline/domain';
import { loadTracks } from '@ledgerline/store';
import type { Store, Transaction } from '@ledgerline/store';
import { changeFeedState } from '../entries/feed-state';
import { ENTRIES_PER_WRITE, episodeEntries, putEntries, putFeeds } from '../entries/put-entries';
import type { FetchedFeed } from './fetch-feed';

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
  const entries = await episodeEntries(store, id, episodes);
  // Reversed, so that of two items with one id the first in the feed is kept.
  const distinct = [...new Map(entries.reverse().map((entry) => [entry.id, entry])).values()];
  for (const batch of chunks(distinct, ENTRIES_PER_WRITE)) {
    const outcome = await whileSubscribed(store, id, (tx) => putEntries(tx, origin, batch, 'update'));
    counts.added += outcome?.added ?? 0;
    counts.updated += outcome?.updated ?? 0;
  }
  await whileSubscribed(store, id, async (tx) => {
    await putFeeds(tx, origin, [{ ...feed, url }], 'update');
    await changeFeedState(tx, id, { ...validators, checkedAt: new Date().toISOString(), error: null });
  });
  return counts;
}
