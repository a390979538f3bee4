import { invalid } from '@ledgerline/domain';
import { browseAlbums, findTracks, listAppAlbums, listAppArtists, randomTracks } from '@ledgerline/library';
import type { AlbumListing, AlbumOrder } from '@ledgerline/library';
import { albumDirectoryFields, albumFields, artistFields, type AlbumForm } from './album-fields';
import type { Fields } from './envelope';
import { holding, inSource, matching, named, wordsOf, year } from './filters';
import { chosenSourceId } from './folder-ids';
import { LARGEST_PAGE, type Call, type Endpoints, type Parameters } from './parameters';
import { songFields } from './song-fields';

const ORDER_OF_TYPE = new Map<string, AlbumOrder>([
  ['alphabeticalByName', 'name'],
  ['alphabeticalByArtist', 'artist'],
  ...(['newest', 'random', 'recent', 'frequent', 'highest', 'starred'] as const).map(
    (type) => [type, type] as const,
  ),
]);

export const LISTS: Endpoints = {
  getAlbumList: async (call) => ({ albumList: await albumList(call, albumDirectoryFields) }),
  getAlbumList2: async (call) => ({ albumList2: await albumList(call, albumFields) }),
  getStarred: async (call) => ({ starred: await starred(call, albumDirectoryFields) }),
  getStarred2: async (call) => ({ starred2: await starred(call, albumFields) }),

  async getRandomSongs(call) {
    const { library, caller, parameters } = call;
    const filter = matching(
      inSource(await chosenSourceId(call)),
      named('genre', parameters.optional('genre')),
      year('>=', parameters.integer('fromYear')),
      year('<=', parameters.integer('toYear')),
    );
    const tracks = await randomTracks(library, caller, filter, parameters.count('size', 10, LARGEST_PAGE));
    return { randomSongs: { song: await songFields(call, tracks) } };
  },

  async getSongsByGenre(call) {
    const { library, caller, parameters } = call;
    const filter = matching(
      inSource(await chosenSourceId(call)),
      named('genre', parameters.required('genre')),
    );
    const count = parameters.count('count', 10, LARGEST_PAGE);
    const { items } = await findTracks(
      library,
      caller,
      filter,
      count,
      undefined,
      parameters.integer('offset'),
    );
    return { songsByGenre: { song: await songFields(call, items) } };
  },
};

async function albumList(call: Call, form: AlbumForm): Promise<Fields> {
  const { library, caller, parameters } = call;
  const albums = await listAppAlbums(library, caller, {
    ...listingOf(parameters),
    sourceId: await chosenSourceId(call),
    limit: parameters.count('size', 10, LARGEST_PAGE),
    offset: parameters.integer('offset'),
  });
  return { album: albums.map(form) };
}

function listingOf(parameters: Parameters): AlbumListing {
  const type = parameters.required('type');
  if (type === 'byGenre') return { order: 'name', genre: parameters.required('genre') };
  if (type === 'byYear') {
    const [from, to] = [parameters.requiredInteger('fromYear'), parameters.requiredInteger('toYear')];
    return from <= to
      ? { order: 'year', years: { from, to } }
      : { order: 'yearDescending', years: { from: to, to: from } };
  }
  const order = ORDER_OF_TYPE.get(type);
  if (order) return { order };
  const types = [...ORDER_OF_TYPE.keys(), 'byYear', 'byGenre'].join(', ');
  throw invalid(`The parameter "type" must be one of: ${types}.`);
}

async function starred(call: Call, form: AlbumForm): Promise<Fields> {
  const { library, caller } = call;
  const sourceId = await chosenSourceId(call);
  const artists = await listAppArtists(library, caller, { sourceId, starred: true });
  const albums = await browseAlbums(library, caller, { sourceId, order: 'starred' });
  const filter = matching(inSource(sourceId), { kind: 'flag', field: 'starred', value: true });
  const tracks = await findTracks(library, caller, filter, Infinity);
  return {
    artist: artists.map(artistFields),
    album: albums.items.map(form),
    song: await songFields(call, tracks.items),
  };
}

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
