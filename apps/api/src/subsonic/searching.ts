import { findTracks, listAppAlbums, listAppArtists } from '@ledgerline/library';
import { albumDirectoryFields, albumFields, artistFields } from './album-fields';
import type { AlbumForm } from './album-fields';
import type { Call, Endpoints } from './call';
import type { Fields } from './envelope';
import { holding, inSource, matching, wordsOf } from './filters';
import { chosenSourceId } from './folder-ids';
import { songFields } from './song-fields';

const USUAL_COUNT = 20;
/** The protocol sets no limit here, and an app takes a short page for the last. */
const LARGEST_COUNT = 10_000;

export const SEARCHING: Endpoints = {
  search2: async (call) => ({ searchResult2: await search(call, albumDirectoryFields) }),
  search3: async (call) => ({ searchResult3: await search(call, albumFields) }),
};

/** With no words it finds everything, in an order without ties, which is how apps copy the library. */
async function search(call: Call, form: AlbumForm): Promise<Fields> {
  const { library, caller, parameters } = call;
  const words = wordsOf(parameters.optional('query') ?? '');
  const sourceId = await chosenSourceId(call);
  const byName = { sourceId, words: words.join(' ') };
  const filter = matching(inSource(sourceId), ...words.map(holding));

  async function page<Item>(
    kind: string,
    find: (paging: { limit: number; offset?: number }) => Promise<Item[]>,
  ): Promise<Item[]> {
    const limit = parameters.count(`${kind}Count`, USUAL_COUNT, LARGEST_COUNT);
    return limit === 0 ? [] : find({ limit, offset: parameters.integer(`${kind}Offset`) });
  }
  const artists = await page('artist', (paging) => listAppArtists(library, caller, { ...byName, ...paging }));
  const albums = await page('album', (paging) => listAppAlbums(library, caller, { ...byName, ...paging }));
  const tracks = await page(
    'song',
    async ({ limit, offset }) => (await findTracks(library, caller, filter, limit, undefined, offset)).items,
  );
  return { artist: artists.map(artistFields), album: albums.map(form), song: await songFields(call, tracks) };
}
