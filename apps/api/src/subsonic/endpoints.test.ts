import { join } from 'node:path';
import { artistNameId, OWNER_ID } from '@ledgerline/domain';
import { changeRights, changeSetting, createPlaylist, playlistIdNamed, userNamed } from '@ledgerline/library';
import { addStation, listEpisodes, subscribePodcast } from '@ledgerline/sources';
import { eventsAfter, lastPosition } from '@ledgerline/store';
import { describeOnBothDatabases, rssFeed, startWebHost, tempFolder } from '@ledgerline/testing';
import { z } from 'zod';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import * as is from './answers.fixture';
import { folderId } from './folder-ids';
import { blankCover } from './placeholders';
import { ENDPOINTS } from './subsonic.controller';
import { AWKWARD, envelopeOf, parseXml, queryString, startSubsonicApi } from './subsonic.fixture';

const { holding, some } = is;
const songs = holding('song', is.song);
const nothing = z.strictObject({});
const noSimilarArtists = z.strictObject({ similarArtist: z.tuple([]) });
const withEntries = is.playlist.extend({ entry: some(is.song) });

let api, host, ids;
let made = 0;
const newPlaylist = async () =>
  (await api.must('createPlaylist', { name: `List ${made++}`, songId: ids.song }, 'admin')).playlist.id;
const newStation = async () =>
  (await addStation(api.library, OWNER, { url: `${host.url}/${made++}` })).station.id;
const newFeed = () => {
  host.pages[`/feed${++made}`] = rssFeed('Talk', [
    { title: 'One &amp; only', url: `${host.url}/${made}.mp3`, date: 'Mon, 01 Jan 2024 10:00:00 GMT' },
  ]);
  return `${host.url}/feed${made}`;
};
const newPodcast = async () => (await subscribePodcast(api.library, OWNER, newFeed())).podcast.id;
const newShare = async () => (await api.must('createShare', { id: ids.song }, 'admin')).shares.share[0].id;
const none = () => ({});
const ofSong = () => ({ id: ids.song });

/** Every method: a call of it, and what its envelope holds or the media type that it sends. */
const METHODS = {
  ping: [none, {}],
  getLicense: [none, { license: z.strictObject({ valid: z.literal(true) }) }],
  tokenInfo: [none, { tokenInfo: z.strictObject({ username: z.literal('admin') }) }],
  getOpenSubsonicExtensions: [
    none,
    { openSubsonicExtensions: some(z.strictObject({ name: z.string(), versions: some(z.int()) })) },
  ],
  getUser: [() => ({ username: 'admin' }), { user: is.user }],
  getScanStatus: [none, { scanStatus: is.scanStatus }],
  startScan: [none, { scanStatus: is.scanStatus }],
  createShare: [() => ({ id: ids.album, description: AWKWARD }), { shares: holding('share', is.share) }],
  getShares: [none, { shares: holding('share', is.share) }],
  updateShare: [async () => ({ id: await newShare(), description: 'Listen' }), {}],
  deleteShare: [async () => ({ id: await newShare() }), {}],

  getMusicFolders: [
    none,
    { musicFolders: holding('musicFolder', z.strictObject({ id: z.int32(), name: z.string() })) },
  ],
  getIndexes: [none, { indexes: is.indexes }],
  getMusicDirectory: [() => ({ id: ids.folder }), { directory: is.directory }],
  getArtists: [none, { artists: is.artists }],
  getArtist: [() => ({ id: ids.artist }), { artist: is.taggedArtist.extend({ album: some(is.album) }) }],
  getAlbum: [() => ({ id: ids.album }), { album: is.album.extend({ song: some(is.song) }) }],
  getSong: [ofSong, { song: is.song }],
  getGenres: [
    none,
    {
      genres: holding(
        'genre',
        z.strictObject({ value: z.string(), songCount: z.int(), albumCount: z.int() }),
      ),
    },
  ],

  getAlbumList: [() => ({ type: 'newest' }), { albumList: holding('album', is.child) }],
  getAlbumList2: [() => ({ type: 'alphabeticalByName' }), { albumList2: holding('album', is.album) }],
  getStarred: [none, { starred: is.byFolder }],
  getStarred2: [none, { starred2: is.byTags }],
  getRandomSongs: [() => ({ size: 500 }), { randomSongs: songs }],
  getSongsByGenre: [() => ({ genre: 'R&B' }), { songsByGenre: songs }],
  search2: [() => ({ query: 'jerry' }), { searchResult2: is.byFolder }],
  search3: [() => ({ query: '""' }), { searchResult3: is.byTags }],

  getTopSongs: [() => ({ artist: AWKWARD }), { topSongs: songs }],
  getSimilarSongs: [ofSong, { similarSongs: songs }],
  getSimilarSongs2: [() => ({ id: ids.artist }), { similarSongs2: songs }],
  getArtistInfo: [() => ({ id: ids.folder }), { artistInfo: noSimilarArtists }],
  getArtistInfo2: [() => ({ id: ids.artist }), { artistInfo2: noSimilarArtists }],
  getAlbumInfo: [() => ({ id: ids.folder }), { albumInfo: nothing }],
  getAlbumInfo2: [() => ({ id: ids.album }), { albumInfo: nothing }],
  getLyrics: [
    () => ({ artist: AWKWARD, title: AWKWARD }),
    {
      lyrics: z.strictObject({
        artist: z.string(),
        title: z.string(),
        value: z.literal(`${AWKWARD}\nAgain`),
      }),
    },
  ],
  getLyricsBySongId: [ofSong, { lyricsList: holding('structuredLyrics', is.lyrics) }],

  stream: [ofSong, 'audio/mpeg'],
  download: [ofSong, 'audio/mpeg'],
  getAvatar: [() => ({ username: 'admin' }), 'image/png'],
  getCoverArt: [() => ({ id: ids.album, size: 64 }), 'image/jpeg'],

  star: [ofSong, {}],
  unstar: [() => ({ id: ids.other }), {}],
  setRating: [() => ({ id: ids.song, rating: 4 }), {}],
  scrobble: [ofSong, {}],
  getNowPlaying: [none, { nowPlaying: holding('entry', is.nowPlaying) }],
  getPlayQueue: [none, { playQueue: is.queue.extend({ current: z.string() }) }],
  getPlayQueueByIndex: [none, { playQueueByIndex: is.queue.extend({ currentIndex: z.int() }) }],
  savePlayQueue: [() => ({ id: [ids.other, ids.song], current: ids.song, position: 500 }), {}],
  savePlayQueueByIndex: [() => ({ id: [ids.song, ids.song], currentIndex: 1 }), {}],
  getBookmarks: [none, { bookmarks: holding('bookmark', is.bookmark) }],
  createBookmark: [() => ({ id: ids.song, position: 400 }), {}],
  deleteBookmark: [() => ({ id: ids.other }), {}],

  getPlaylists: [none, { playlists: holding('playlist', is.playlist) }],
  getPlaylist: [() => ({ id: ids.playlist }), { playlist: withEntries }],
  createPlaylist: [
    () => ({ playlistId: ids.playlist, songId: [ids.song, ids.secret] }),
    { playlist: withEntries },
  ],
  updatePlaylist: [
    async () => ({ playlistId: await newPlaylist(), songIdToAdd: ids.other, songIndexToRemove: 0 }),
    {},
  ],
  deletePlaylist: [async () => ({ id: await newPlaylist() }), {}],

  getInternetRadioStations: [none, { internetRadioStations: holding('internetRadioStation', is.station) }],
  createInternetRadioStation: [
    () => ({ streamUrl: `${host.url}/new`, name: AWKWARD, homepageUrl: host.url }),
    {},
  ],
  updateInternetRadioStation: [
    async () => ({ id: await newStation(), streamUrl: `${host.url}/moved`, name: 'Moved' }),
    {},
  ],
  deleteInternetRadioStation: [async () => ({ id: await newStation() }), {}],
  getPodcasts: [none, { podcasts: holding('channel', is.channel) }],
  getNewestPodcasts: [none, { newestPodcasts: holding('episode', is.episode) }],
  getPodcastEpisode: [() => ({ id: ids.episode }), { podcastEpisode: is.episode }],
  createPodcastChannel: [() => ({ url: newFeed() }), {}],
  deletePodcastChannel: [async () => ({ id: await newPodcast() }), {}],
  refreshPodcasts: [none, {}],
};

/** Each scalar as `path=value`, in no order, without those that tell the time of asking or are made anew. */
const comparable = (facts) =>
  facts
    .filter((fact) => !/\/(lastModified|changed|xmlns|share\/(id|url|created|expires))=/.test(fact))
    .sort();
const factsOfJson = (path, value) =>
  Array.isArray(value)
    ? value.flatMap((item) => factsOfJson(path, item))
    : typeof value === 'object'
      ? [path, ...Object.entries(value).flatMap(([name, inner]) => factsOfJson(`${path}/${name}`, inner))]
      : [`${path}=${value}`];
const factsOfXml = (parent, { name, attributes, children, text }) => {
  const path = `${parent}/${name}`;
  if (['versions', 'folder'].includes(name)) return [`${path}=${text}`];
  expect(attributes).not.toHaveProperty('value');
  const scalars = Object.entries({ ...attributes, ...(text && { value: text }) });
  return [
    path,
    ...scalars.map(([key, value]) => `${path}/${key}=${value}`),
    ...children.flatMap((child) => factsOfXml(path, child)),
  ];
};

test('every method that is served has an entry', () => {
  expect(Object.keys(METHODS).sort()).toEqual([...ENDPOINTS.keys(), 'getOpenSubsonicExtensions'].sort());
});

describeOnBothDatabases('the methods', (database) => {
  beforeAll(async () => {
    [api, host] = [await startSubsonicApi({ DATABASE_URL: await database.newUrl() }), await startWebHost()];
    const { library } = api;
    await changeSetting(library, OWNER, 'network.allowLocal', 'true');
    const awkward = { artist: AWKWARD, album: AWKWARD, genre: 'R&B', year: 1999 };
    await api.scanFiles(api.root, {
      'Ü & <Co>/"One"/1.mp3': { ...awkward, title: AWKWARD, trackNumber: 1, comment: 'two\nlines' },
      'Ü & <Co>/"One"/1.lrc': { text: `[00:00.10]${AWKWARD}\n[00:00.50]Again` },
      'Ü & <Co>/"One"/cover.png': 'cover',
      'Ü & <Co>/Both/1.flac': { title: 'Other', artist: AWKWARD, album: 'Both', genre: 'R&B' },
      'untagged.wav': {},
    });
    const tracks = await api.scanFiles(join(tempFolder(), 'Secret'), {
      'Secret band/1.mp3': {
        title: 'Secret song',
        artist: 'Secret band',
        album: 'Secret album',
        genre: 'Secret; R&B',
      },
      'Secret band/1.lrc': { text: 'Secret words' },
      'Secret band/cover.png': 'cover',
      'Secret half/2.mp3': { title: 'Secret half', artist: AWKWARD, album: 'Both', genre: 'Secret' },
      'Secret half/cover.png': 'cover',
      'Secret list.m3u': { text: 'Secret band/1.mp3\n' },
    });
    const [song, other, secret, half] = [AWKWARD, 'Other', 'Secret song', 'Secret half'].map(
      (title) => tracks[title],
    );
    const playlist = (name, content) => createPlaylist(library, OWNER, { name, shared: true, ...content });
    await playlist('Everything', { query: 'sort:title' });
    await Promise.all([newStation(), newPodcast()]);
    ids = {
      ...{
        song: song.id,
        other: other.id,
        album: song.albumId,
        artist: artistNameId(AWKWARD),
        both: other.albumId,
      },
      folder: folderId({ sourceId: api.sourceId, path: 'Ü & <Co>' }),
      playlist: (await playlist(AWKWARD, { trackIds: [secret.id, song.id] })).id,
      episode: (await listEpisodes(library, OWNER, {})).items[0].id,
      secret: secret.id,
      secrets: [
        ...[secret.id, half.id, secret.albumId, artistNameId('Secret band')],
        ...['', 'Secret band'].map((path) => folderId({ sourceId: secret.sourceId, path })),
        await playlistIdNamed(library.store, OWNER_ID, 'Secret list'),
      ],
    };
    for (const role of ['admin', 'editor']) {
      await api.must(
        'star',
        {
          id: [song.id, secret.id],
          albumId: [ids.album, secret.albumId],
          artistId: [ids.artist, ids.secrets[3]],
        },
        role,
      );
      await api.must('createShare', { id: [song.id, secret.id] }, role);
      await api.must('savePlayQueue', { id: [song.id, secret.id], current: secret.id }, role);
      for (const { id } of [secret, song]) {
        await api.must('scrobble', { id }, role);
        await api.must('scrobble', { id, submission: false, c: `playing ${id === song.id}` }, role);
        await api.must('createBookmark', { id, position: 300 }, role);
      }
    }
  });
  afterAll(() => Promise.all([api.close(), host.close()]));

  test.each(Object.entries(METHODS))(
    '%s has the right fields and types, and the same in XML',
    async (method, [query, holds]) => {
      const byGet = await api.get(method, await query(), 'admin');
      const body = queryString({ apiKey: api.passwords.admin, v: '1.2.0', c: 'DSub', ...(await query()) });
      const byPost = await fetch(`${api.url}/rest/${method}`, {
        method: 'POST',
        body: new URLSearchParams(body),
      });
      const mediaTypes = [byGet, byPost].map((response) => response.headers.get('Content-Type'));
      if (typeof holds === 'string') {
        expect(mediaTypes).toEqual([holds, holds]);
        return expect(await byPost.arrayBuffer()).toEqual(await byGet.arrayBuffer());
      }
      expect(mediaTypes).toEqual(['application/json; charset=utf-8', 'text/xml; charset=utf-8']);
      const [json, xml] = [await envelopeOf(byGet), parseXml(await byPost.text())];
      expect(json.error).toBeUndefined();
      is.envelope.extend(holds).parse(json);
      expect(xml.attributes.xmlns).toBe('http://subsonic.org/restapi');
      expect(comparable(factsOfXml('', xml))).toEqual(comparable(factsOfJson('/subsonic-response', json)));
    },
  );

  // The rest is the same on both databases.
  if (database.dialect !== 'sqlite') return;

  test.each([...ENDPOINTS.keys()])('%s needs a sign-in, and takes no bearer token', async (method) => {
    const response = await api.call('GET', `/rest/${method}?${queryString(ofSong())}`);
    expect(parseXml(await response.text()).children).toMatchObject([
      { name: 'error', attributes: { code: '10' } },
    ]);
  });

  test.each(
    Object.keys(METHODS).filter((name) =>
      /^(create|update|delete|refresh).*(Station|Podcast)|^startScan/.test(name),
    ),
  )('%s is not for a listener', async (method) =>
    expect((await api.ask(method, await METHODS[method][0]())).error.code).toBe(50),
  );

  describe('to a member who has lost a source', () => {
    const ID_PARAMETERS = [
      'id',
      'albumId',
      'artistId',
      'playlistId',
      'songId',
      'songIdToAdd',
      'current',
      'musicFolderId',
    ];
    const ask = async (method, query, role = 'editor') => {
      const response = await api.get(method, query, role);
      return /^(audio|image|application\/zip)/.test(response.headers.get('Content-Type'))
        ? 'bytes'
        : response.text();
    };
    let own, folderNumber;
    beforeAll(async () => {
      const { library } = api;
      own = (await api.must('createPlaylist', { name: 'Own', songId: [ids.secret, ids.song] }, 'editor'))
        .playlist.id;
      folderNumber = (await api.must('getMusicFolders')).musicFolders.musicFolder.find(
        ({ name }) => name === 'Secret',
      ).id;
      await changeRights(library, OWNER, (await userNamed(library.store, 'editor')).id, {
        sourceIds: [api.sourceId],
      });
    });

    test.each([
      ...Object.entries(METHODS)
        .filter(([name]) => /^(get|search)/.test(name))
        .map(([name, [query]]) => [name, query]),
      ...['random', 'recent', 'frequent', 'starred'].map((type) => ['getAlbumList2', () => ({ type })]),
      ['getAlbum', () => ({ id: ids.both })],
      ['getMusicDirectory', () => ({ id: ids.both })],
      ['getPlaylist', () => ({ id: own })],
      ['search3', () => ({ query: 'secret' })],
      ['getSongsByGenre', () => ({ genre: 'Secret' })],
      ['getTopSongs', () => ({ artist: 'Secret band' })],
      ['getLyrics', () => ({ title: 'Secret song' })],
    ])('%s shows nothing of it', async (method, query) => {
      const answer = await ask(method, { ...query(), username: 'editor' });
      expect(answer).toMatch(/^bytes$|"status":"ok"/);
      expect(answer).not.toMatch(new RegExp(['Secret', folderNumber, ...ids.secrets].join('|')));
    });

    test('its ids open things to others', async () => {
      for (const id of [...ids.secrets, ids.both])
        expect([id, (await api.get('getCoverArt', { id })).headers.get('Content-Type')]).toEqual([
          id,
          'image/jpeg',
        ]);
    });

    test('an album that spans both sources has no cover from it', async () => {
      const cover = await api.get('getCoverArt', { id: ids.both }, 'editor');
      expect(Buffer.from(await cover.arrayBuffer())).toEqual(blankCover().bytes);
    });

    test.each(Object.keys(METHODS))('%s takes its ids as it takes unknown ones', async (method) => {
      const usual = { ...(await METHODS[method][0]()), ...(/Playlist$/.test(method) && { playlistId: own }) };
      const asksById = /^(getRandom|getSongsBy|getAlbumList|getStarred|getIndexes|getArtists|search)/.test(
        method,
      );
      const names = asksById
        ? ['musicFolderId']
        : ID_PARAMETERS.filter((name) => name in usual || (/star$/.test(method) && /^a/.test(name)));
      const position = await lastPosition(api.library.store);
      for (const name of names) {
        for (const id of asksById ? [String(folderNumber)] : ids.secrets) {
          const unknown = id.replace(/^(dir-)?\w{6}/, (_, prefix = '') => `${prefix}999999`);
          const [given, other] = [
            await ask(method, { ...usual, [name]: id }),
            await ask(method, { ...usual, [name]: unknown }),
          ];
          expect(given).not.toBe('bytes');
          expect(given.replaceAll(id.replace(/^dir-|-.*/g, ''), 'ID')).toBe(
            other.replaceAll(unknown.replace(/^dir-|-.*/g, ''), 'ID'),
          );
        }
      }
      const recorded = JSON.stringify(await eventsAfter(api.library.store, position, 100));
      expect(ids.secrets.filter((id) => recorded.includes(id))).toEqual([]);
    });
  });
});
