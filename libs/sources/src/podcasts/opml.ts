import { createReadStream } from 'node:fs';
import {
  actorOf,
  codeOf,
  credentialsOf,
  feedId,
  invalid,
  newBatch,
  parseFeedUrl,
  plainAddress,
  unique,
} from '@ledgerline/domain';
import type { Origin, RemoteTrackInput } from '@ledgerline/domain';
import { forEditors, forListeners, seal } from '@ledgerline/library';
import { describeFileError, limitBytes, mebibytes, MIB, readOpml, writeOpml } from '@ledgerline/media';
import type { Store } from '@ledgerline/store';
import { changeFeedState } from '../remote-tracks/feed-state';
import { putFeeds } from '../remote-tracks/put-remote-tracks';
import { listPodcasts } from './list-podcasts';

const MAX_OPML_BYTES = 16 * MIB;

export interface OpmlSummary {
  added: number;
  unchanged: number;
  /** One line for each outline that was left out. */
  skipped: string[];
}

interface OpmlOptions {
  encoding?: string;
  /** These two make it part of an import that can be previewed and undone. */
  origin?: Origin;
  write?: Store['write'];
}

/** Takes a file's path or its bytes. Nothing is fetched: the next refresh brings the episodes. */
export const importOpml = forEditors(
  async (
    { store, config },
    caller,
    file: string | Uint8Array,
    { encoding, origin = newBatch(actorOf(caller)), write = (work) => store.write(work) }: OpmlOptions = {},
  ): Promise<OpmlSummary> => {
    const feeds = await readOpml(typeof file === 'string' ? bytesOf(file) : [file], encoding);
    const passwords = new Map<string, string>();
    for (const url of feeds.flatMap((feed) => parseFeedUrl(feed.url) ?? [])) {
      const credentials = credentialsOf(url);
      if (credentials)
        passwords.set(feedId(plainAddress(url)), await seal(config, 'feed-password', credentials));
    }
    const { ids, added } = await write(async (tx) => {
      for (const [id, sealedCredentials] of passwords) await changeFeedState(tx, id, { sealedCredentials });
      return putFeeds(tx, origin, feeds);
    });
    return {
      added,
      unchanged: unique(ids.filter((id) => id !== null)).length - added,
      skipped: feeds.flatMap((feed, index) => (ids[index] === null ? [whySkipped(feed, index)] : [])),
    };
  },
);

/** Every subscription, without any password. */
export const exportOpml = forListeners(async (library, caller): Promise<string> => {
  const podcasts = await listPodcasts(library, caller);
  return writeOpml(
    podcasts.map(({ title, location, homePage }) => ({ title: title ?? location, url: location, homePage })),
  );
});

function whySkipped({ tags }: RemoteTrackInput, index: number): string {
  return `${tags?.title ? JSON.stringify(tags.title) : `Feed ${index + 1}`} has no http or https address.`;
}

async function* bytesOf(path: string): AsyncGenerator<Uint8Array> {
  const overLimit = `${path} is larger than the limit of ${mebibytes(MAX_OPML_BYTES)} for OPML. Split it.`;
  try {
    yield* limitBytes(createReadStream(path), MAX_OPML_BYTES, overLimit);
  } catch (error) {
    if (codeOf(error) === null) throw error;
    throw invalid(`Cannot read ${path}: ${describeFileError(error)}. Check the path.`);
  }
}
