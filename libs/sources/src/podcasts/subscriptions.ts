import {
  actorOf,
  credentialsOf,
  feedId,
  invalid,
  MAX_ADDRESS_LENGTH,
  newBatch,
  parseFeedUrl,
  plainAddress,
  unavailable,
} from '@ledgerline/domain';
import { forEditors, seal } from '@ledgerline/library';
import { changeFeedState, dropFeedState, storedCredentials } from '../remote-tracks/feed-state';
import { viewLibraryItem } from '../remote-tracks/library-item';
import { chooseStationOrFeed } from '../remote-tracks/list-library-items';
import { forgetContents, forgetRemoteTracks, putFeeds } from '../remote-tracks/put-remote-tracks';
import { fetchFeed, recordFeed } from './feeds';
import { getPodcast, type Podcast } from './list-podcasts';

export interface RemovedPodcast {
  id: string;
  title: string | null;
  episodes: number;
}

/** Stores nothing unless the address gives a feed. Subscribing again refreshes it, and can renew its password. */
export const subscribePodcast = forEditors(
  async (
    library,
    caller,
    address: string,
    signal?: AbortSignal,
  ): Promise<{ podcast: Podcast; isNew: boolean }> => {
    const { store, config } = library;
    const given = parseFeedUrl(address);
    if (!given) {
      throw invalid(
        `A feed's address must start with http:// or https:// and have at most ${MAX_ADDRESS_LENGTH} characters. Check it.`,
      );
    }
    const url = plainAddress(given);
    const [id, origin] = [feedId(url), newBatch(actorOf(caller))];
    const credentials = credentialsOf(given) ?? (await storedCredentials(library, id));
    const fetched = await fetchFeed(store, given, { credentials, signal });
    if (!fetched) throw unavailable(`${given.host} sent no feed. Try again later.`);

    const sealedCredentials = credentials && (await seal(config, 'feed-password', credentials));
    const { added } = await store.write(async (tx) => {
      await changeFeedState(tx, id, { sealedCredentials });
      return putFeeds(tx, origin, [{ ...fetched.feed, url }]);
    });
    await recordFeed(store, origin, { id, url }, fetched);
    return { podcast: await getPodcast(library, caller, id), isNew: added > 0 };
  },
);

/** Forgets a feed, given by its id, address or title, with its episodes and everyone's place in them. */
export const unsubscribePodcast = forEditors(
  async ({ store }, caller, typed: string): Promise<RemovedPodcast> => {
    const { id, title } = viewLibraryItem(await chooseStationOrFeed(store, 'podcast-feed', typed));
    const origin = newBatch(actorOf(caller));
    await store.write((tx) => changeFeedState(tx, id, { etag: null, lastModified: null }));
    const episodes = await forgetContents(store, origin, id, async (tx) => {
      await forgetRemoteTracks(tx, origin, [id]);
      await dropFeedState(tx, id);
    });
    return { id, title, episodes };
  },
);
