import { newBatch, OWNER_ID } from '@ledgerline/domain';
import { insertUser, rebuildReadModels, verifyReadModels } from '@ledgerline/store';
import { describeOnBothDatabases } from '@ledgerline/testing';
import { listener, OWNER, TestLibrary } from '../library.fixture';
import { changeTracks } from '../tracks/change-tracks';
import { LISTENER, seedTracks } from '../tracks/seeded-tracks.fixture';
import { undoBatch } from '../undo/undo';
import {
  albumTracks,
  artistTracks,
  getAlbum,
  listAlbums,
  listArtists,
  listGenres,
  rateAlbumOrArtist,
  starAlbumOrArtist,
} from './albums';

const song = (path, tags, more = {}) => ({ path, tags: { title: path, durationMs: 1000, ...tags }, ...more });
const tides = { album: 'Tides', albumArtist: 'Möss', year: 1999 };
const SONGS = [
  song(
    'a/2',
    { ...tides, artist: 'Möss; Guest', trackNumber: 2, genre: 'Folk; Rock' },
    { plays: 1, playedAt: '2024' },
  ),
  song('a/1', { ...tides, artist: 'Möss', trackNumber: 1, genre: 'folk' }),
  song('elsewhere/3', {
    ...tides,
    album: 'TIDES',
    artist: 'moss',
    albumArtist: 'moss',
    trackNumber: 3,
    genre: 'Folk',
  }),
  song('b/1', { album: 'Amber', artist: 'Zed', year: 2005 }, { plays: 5, playedAt: '2020', addedAt: '2001' }),
  song('gone/1', { album: 'Gone', artist: 'Ghost' }, { missing: true }),
  song('lone', { artist: 'Guest', genre: 'Rock' }),
];

describeOnBothDatabases('albums and artists', (database) => {
  let home, store;
  const titles = async (listing, user = LISTENER) =>
    (await listAlbums(store, user, listing)).items.map((album) => album.title);
  const artists = async (listing) => (await listArtists(store, LISTENER, listing)).items;
  beforeAll(async () => {
    home = await TestLibrary.open({ DATABASE_URL: await database.newUrl() });
    store = home.library.store;
    await seedTracks(store, SONGS);
    await store.write((tx) => insertUser(tx, { id: LISTENER, name: 'listener', role: 'listener' }, ''));
  });
  afterAll(() => home.library.close());

  test('an album in two folders is one, spelt as most of its tracks are', async () => {
    const [album] = (await listAlbums(store, LISTENER)).items;
    expect(album).toMatchObject({
      ...{ title: 'Tides', artist: 'Möss', year: 1999, genres: ['Folk', 'Rock'] },
      ...{ trackCount: 3, durationMs: 3000, playCount: 1, lastPlayedAt: '2024' },
    });
    expect(
      (await albumTracks(home.library, listener(LISTENER), album)).map((track) => track.trackNumber),
    ).toEqual([1, 2, 3]);
  });

  test.each([
    [{ order: 'name' }, ['Amber', 'Tides']],
    [{ order: 'newest' }, ['Tides', 'Amber']],
    [{ order: 'yearDescending' }, ['Amber', 'Tides']],
    [{ order: 'frequent' }, ['Amber', 'Tides']],
    [{ order: 'recent' }, ['Tides', 'Amber']],
    [{ years: { from: 2000, to: 2010 } }, ['Amber']],
    [{ genre: 'ROCK' }, ['Tides']],
    [{ genre: ' ' }, ['Amber']],
    [{ words: 'moss tid' }, ['Tides']],
    [{ holding: { query: 'guest' } }, ['Tides']],
    [{ sourceId: 'another' }, []],
  ])('%j lists %j', async (listing, expected) => {
    expect(await titles(listing)).toEqual(expected);
  });

  test('every page tells the total', async () => {
    for (const offset of [0, 1, 2, 5]) {
      const { items, total } = await listAlbums(store, OWNER_ID, { offset, limit: 1 });
      expect([items.length, total]).toEqual([offset < 2 ? 1 : 0, 2]);
    }
  });

  test('guests and songs with no album count for an artist', async () => {
    const [guest, ...others] = await artists();
    expect(
      [guest, ...others].map(({ name, trackCount, albumCount }) => [name, trackCount, albumCount]),
    ).toEqual([
      ['Guest', 2, 1],
      ['Möss', 3, 1],
      ['Zed', 1, 1],
    ]);
    expect(await artists({ withOwnAlbums: true })).toEqual(others);
    expect(await titles({ artistId: guest.id })).toEqual(['Tides']);
    expect((await artistTracks(home.library, listener(LISTENER), guest)).map((track) => track.title)).toEqual(
      ['lone', 'a/2'],
    );
    expect(await listGenres(home.library, OWNER)).toMatchObject([
      { name: 'Folk', trackCount: 3, albumCount: 1 },
      { name: 'Rock', trackCount: 2, albumCount: 1 },
    ]);
  });

  test("stars and ratings are each user's own, and can be undone", async () => {
    const [{ id }] = (await listAlbums(store, LISTENER)).items;
    const [guest] = await artists();
    const { batch } = await starAlbumOrArtist(home.library, listener(LISTENER), { kind: 'album', id }, true);
    await rateAlbumOrArtist(home.library, listener(LISTENER), { kind: 'album', id }, 4);
    await starAlbumOrArtist(home.library, listener(LISTENER), { kind: 'artist', id: guest.id }, true);
    expect(await titles({ order: 'starred' })).toEqual(['Tides']);
    expect(await titles({ order: 'highest' })).toEqual(['Tides']);
    expect(await titles({ order: 'starred' }, OWNER_ID)).toEqual([]);
    expect((await artists({ starred: true })).map((artist) => artist.name)).toEqual(['Guest']);

    await undoBatch(home.library, listener(LISTENER), batch);
    expect(await getAlbum(store, LISTENER, id)).toMatchObject({ starredAt: null, rating: 4 });
    await expect(
      starAlbumOrArtist(home.library, listener(LISTENER), { kind: 'album', id: 't0' }, true),
    ).rejects.toThrow('no album');
  });

  test('they follow edits and losses, as a replay of the log does', async () => {
    await home.edit('lone', { album: 'Single' });
    await home.edit('b/1', { album: null });
    await store.write((tx) =>
      changeTracks(tx, newBatch('scanner'), ['t1'], () => [
        { type: 'TrackForgotten', data: { path: 'a/1' } },
      ]),
    );
    const before = await listAlbums(store, LISTENER);
    expect(before.items.map((album) => [album.title, album.trackCount])).toEqual([
      ['Single', 1],
      ['TIDES', 2],
    ]);
    expect(await verifyReadModels(store)).toMatchObject({ ok: true });
    await rebuildReadModels(store);
    expect(await listAlbums(store, LISTENER)).toEqual(before);
  });
});
