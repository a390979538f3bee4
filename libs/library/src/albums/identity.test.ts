import {
  albumNameId,
  artistNameId,
  decideSighting,
  decideStar,
  listeningStream,
  newBatch,
  trackStream,
} from '@ledgerline/domain';
import {
  appendEvents,
  insertUser,
  readValue,
  rebuildReadModels,
  refileAlbums,
  UPGRADE_DUE_KEY,
  verifyReadModels,
  writeValue,
} from '@ledgerline/store';
import { describeOnBothDatabases } from '@ledgerline/testing';
import { listener, OWNER, TestLibrary } from '../library.fixture';
import { merge } from '../merging/merge-by-hand';
import { findTracks, getTrack } from '../tracks/find-tracks';
import { seedTracks, SOURCE } from '../tracks/seeded-tracks.fixture';
import { undoBatch } from '../undo/undo';
import {
  albumEditions,
  getAlbum,
  getArtist,
  listAlbums,
  listArtists,
  rateAlbumOrArtist,
  starAlbumOrArtist,
} from './albums';
import { mergeAlbums, splitAlbum } from './regroup-albums';
import { CHILD, folder, Shelf } from './shelf.fixture';

const STARRED = { starredAt: expect.any(String) };
const TIDES = folder('a', [1, 2, 3], { album: 'Tidse' });
const ALL = Object.keys(TIDES);
const rust = (name, tags, extension, numbers = [1, 2]) =>
  folder(name, numbers, { album: 'Rust', ...tags }, extension);
/** New files as a log of the first format has them, with no ids recorded. */
const unfiled = (sourceId, files) =>
  Object.entries(files).map(([path, tags]) => ({
    stream: trackStream(path),
    expectedVersion: 0,
    events: decideSighting(undefined, { sourceId, path }, { size: 1, fingerprint: path, tags, audio: {} }),
  }));

describeOnBothDatabases('the ids of albums and artists', (database) => {
  let shelf, library;
  const open = async (files) => ({ library } = shelf = await Shelf.open(await database.newUrl(), files));
  const star = (kind, { id }, starred = true) => starAlbumOrArtist(library, CHILD, { kind, id }, starred);
  const starredAlbum = async (path) => {
    await star('album', await shelf.albumOf(path));
    return { id: (await shelf.albumOf(path)).id, ...STARRED };
  };
  afterEach(async () => {
    expect(await verifyReadModels(library.store)).toMatchObject({ ok: true, differences: [] });
    await library.close();
  });

  test('a renamed album keeps its id from a newcomer of its old name, and takes in later tracks', async () => {
    await open(TIDES);
    const album = await starredAlbum('a/1.mp3');
    expect(album.id).toBe(albumNameId('Rust', 'Tidse'));
    await shelf.edit(ALL, { album: 'Tides' });
    await shelf.scan({ ...folder('b', [4], { album: 'Tides' }), ...folder('c', [1], { album: 'Tidse' }) });

    expect(await shelf.albumOf('b/4.mp3')).toMatchObject({ ...album, title: 'Tides', trackCount: 4 });
    expect(await shelf.albumOf('c/1.mp3')).toMatchObject({ title: 'Tidse', trackCount: 1, starredAt: null });
  });

  test('a retag of album and artist, a commit for each track, keeps both ids', async () => {
    await open(TIDES);
    const [album, { id }] = [await starredAlbum('a/1.mp3'), await shelf.artistOf('a/1.mp3')];
    const passing = [];
    for (const number of [2, 1, 3]) {
      await shelf.scan(folder('a', [number], { album: 'Tides', artist: 'Moss' }));
      passing.push((await shelf.albumOf('a/2.mp3')).id);
    }

    expect(await shelf.albumOf('a/1.mp3')).toMatchObject({ ...album, artistId: id, trackCount: 3 });
    expect(await getAlbum(library.store, CHILD.id, passing[0])).toMatchObject(album);
    expect((await listArtists(library.store, CHILD.id, { holding: { query: 'moss' } })).items).toMatchObject([
      { id },
    ]);
  });

  test('a rename onto another joins them with their marks, and an undo parts them again', async () => {
    await open({ ...TIDES, ...folder('b', [4], { album: 'Tides', artist: 'Moss' }) });
    const [old, target] = [await starredAlbum('a/1.mp3'), await shelf.albumOf('b/4.mp3')];
    const artist = await shelf.artistOf('a/1.mp3');
    await star('artist', artist);
    await rateAlbumOrArtist(library, CHILD, { kind: 'album', id: old.id }, 4);
    const batch = await shelf.edit(ALL, { album: 'Tides', artist: 'Moss' });

    const joined = { id: target.id, trackCount: 4, rating: 4, ...STARRED };
    expect(await getAlbum(library.store, CHILD.id, old.id)).toMatchObject(joined);
    for (const listing of [{ order: 'starred' }, { order: 'highest' }, { artistId: artist.id }])
      expect((await listAlbums(library.store, CHILD.id, listing)).items).toMatchObject([joined]);
    expect((await listArtists(library.store, CHILD.id, { starred: true })).items).toMatchObject([
      { id: target.artistId },
    ]);

    const undone = await undoBatch(library, OWNER, batch);
    expect(await shelf.albumOf('a/1.mp3')).toMatchObject({ ...old, rating: 4 });
    expect(await shelf.albumOf('b/4.mp3')).toEqual(target);
    expect(await getArtist(library.store, CHILD.id, artist.id)).toMatchObject({ name: 'Rust', ...STARRED });

    await undoBatch(library, OWNER, undone.batch);
    await star('album', target, false);
    expect(await shelf.albumOf('a/1.mp3')).toMatchObject({ id: target.id, starredAt: null });
  });

  test('a missing track holds no id back, and new files stand in for a missing album', async () => {
    await open(TIDES);
    const album = await starredAlbum('a/1.mp3');
    await shelf.lose(['a/3.mp3']);
    await shelf.edit(['a/1.mp3', 'a/2.mp3'], { album: 'Tides' });
    await shelf.scan(folder('a', [3], { album: 'Tidse' }));
    expect(await shelf.albumOf('a/1.mp3')).toMatchObject({ ...album, trackCount: 2 });

    await shelf.lose(['a/1.mp3', 'a/2.mp3']);
    await shelf.scan(folder('b', [1, 2], { album: 'Tides' }, 'flac'));
    expect(await shelf.albumOf('b/1.flac')).toMatchObject(album);
  });

  test.each([
    ['dates', rust('a', { year: 1993 }), rust('b', { year: 2000 })],
    [
      'release ids',
      rust('a', { musicBrainzAlbumId: 'x' }),
      rust('b', { musicBrainzAlbumId: 'y' }, 'mp3', [3, 4]),
    ],
    ['versions', rust('a', {}), rust('b', { albumVersion: 'Live' }, 'mp3', [3, 4])],
    ['folders', rust('a', {}), rust('b', {})],
    ['formats in one folder', rust('a', {}), rust('a', {}, 'flac')],
    ['dates in one folder', rust('a', { year: 1993 }), rust('a', { year: 2000 }, 'b.mp3')],
  ])('editions are told apart by %s, and list each other', async (_, first, second) => {
    await open(first);
    const [one, other] = [Object.keys(first), Object.keys(second)];
    const album = await starredAlbum(one[0]);
    for (const path of other.toReversed()) await shelf.scan({ [path]: second[path] });

    expect(await shelf.albums()).toEqual([one.join(' '), other.join(' ')].sort());
    expect(await albumEditions(library, CHILD, await shelf.albumOf(other[0]))).toMatchObject([album]);
    const { items } = await findTracks(library, OWNER, {}, 10);
    expect(items.map(({ id }) => id)).toEqual([...one, ...other]);
  });

  test('years, disc folders, a partial tagging and a slip in numbering leave an album whole', async () => {
    await open({
      ...rust('a/CD1', { year: 1990, discNumber: 1, musicBrainzAlbumId: 'x' }),
      ...rust('a/CD2', { year: 1991, discNumber: 1 }),
      ...rust('Rust (Disc 3)', { year: 1992 }),
      'a/CD1/slip.mp3': {
        album: 'Rust',
        artist: 'Rust',
        trackNumber: 2,
        year: 1990,
        musicBrainzAlbumId: 'x',
      },
    });
    expect(await shelf.albums()).toHaveLength(1);
  });

  test('artists of one name are told apart by their MusicBrainz ids, even when those come later', async () => {
    await open({ ...folder('a', [1, 2], { album: 'A' }), ...folder('b', [1, 2], { album: 'B' }) });
    const { id } = await shelf.artistOf('a/1.mp3');
    await shelf.scan(folder('a', [1, 2], { album: 'A', musicBrainzArtistId: 'x' }));
    await shelf.scan(folder('b', [1], { album: 'B', musicBrainzArtistId: 'y' }));
    await shelf.scan(folder('c', [1], { album: 'C', artist: 'Rust; Guest', musicBrainzArtistId: 'y/z' }));

    expect(await shelf.artistOf('a/1.mp3')).toMatchObject({ id, trackCount: 2 });
    expect(await shelf.artistOf('b/2.mp3')).toMatchObject({ name: 'Rust', trackCount: 3, albumCount: 2 });
  });

  test('a co-artist is renamed alone, and Various Artists is nobody to be renamed', async () => {
    await open(folder('a', [1], { album: 'A', artist: 'Rust; Gest', albumArtist: 'Various' }));
    const before = await getTrack(library.store, 'a/1.mp3', OWNER.id);
    const { artistId } = await shelf.albumOf('a/1.mp3');
    await shelf.edit(['a/1.mp3'], { artist: 'Rust; Guest', albumArtist: 'Moss' });

    expect(await getTrack(library.store, 'a/1.mp3', OWNER.id)).toMatchObject({
      artistIds: before.artistIds,
      albumId: before.albumId,
    });
    expect((await shelf.albumOf('a/1.mp3')).artistId).not.toBe(artistId);
  });

  test.each([
    ['editions', rust('b', { year: 2000 })],
    ['albums of two names', folder('b', [1, 2], { album: 'Other', artist: 'Moss' })],
  ])('a merge of %s lasts through a rescan, and one undo reverses it', async (_, second) => {
    await open(rust('a', { year: 1993 }));
    await shelf.scan(second);
    const [older, kept] = [await starredAlbum('a/1.mp3'), await shelf.albumOf('b/1.mp3')];
    const { albumId, batch } = await mergeAlbums(library, OWNER, [kept.id, older.id]);
    await shelf.scan(rust('a', { year: 1993, musicBrainzAlbumId: 'x' }));

    expect(albumId).toBe(kept.id);
    expect(await shelf.albumOf('a/1.mp3')).toMatchObject({
      id: kept.id,
      title: kept.title,
      trackCount: 4,
      ...STARRED,
    });
    await expect(mergeAlbums(library, OWNER, [kept.id, older.id])).rejects.toThrow('different albums');
    await undoBatch(library, OWNER, batch);
    expect(await shelf.albumOf('a/1.mp3')).toMatchObject({ ...older, trackCount: 2 });
    expect(await shelf.albumOf('b/1.mp3')).toEqual(kept);
  });

  test('a split lasts through a rescan, and one undo reverses it', async () => {
    await open(TIDES);
    const album = await starredAlbum('a/1.mp3');
    await expect(splitAlbum(library, OWNER, ALL)).rejects.toThrow('all the tracks');
    await expect(splitAlbum(library, CHILD, ['a/1.mp3'])).rejects.toThrow('editor');
    const { albumId, batch } = await splitAlbum(library, OWNER, ['a/1.mp3', 'a/2.mp3']);
    await shelf.scan(folder('a', [1, 2, 3], { album: 'Tidse', year: 2001 }));

    expect(await shelf.albumOf('a/1.mp3')).toMatchObject({ id: albumId, trackCount: 2, starredAt: null });
    expect(await shelf.albumOf('a/3.mp3')).toMatchObject(album);
    await undoBatch(library, OWNER, batch);
    expect(await getAlbum(library.store, CHILD.id, albumId)).toMatchObject({ ...album, trackCount: 3 });
  });

  test('a copy whose tracks are all merged away hands on its star, until that is undone', async () => {
    await open({ ...rust('a', {}), ...rust('b', {}, 'flac') });
    const [copy, kept] = [await starredAlbum('a/1.mp3'), await shelf.albumOf('b/1.flac')];
    await merge(library, OWNER, 'b/1.flac', ['a/1.mp3']);
    const { batch } = await merge(library, OWNER, 'b/2.flac', ['a/2.mp3']);

    expect(await shelf.albumOf('b/1.flac')).toMatchObject({ id: kept.id, ...STARRED });
    await undoBatch(library, OWNER, batch);
    expect(await shelf.albumOf('a/2.mp3')).toMatchObject(copy);
  });

  test.each([1, 2, 3])(
    'a copy that is merged away passes over a lone song %i of its name',
    async (number) => {
      await open({ ...rust('a', {}, 'mp3', [1, 2, 3]), ...rust('b', {}, 'flac', [1, 2, 3]) });
      await shelf.scan(rust('c', {}, 'mp3', [number]));
      const [copy, kept] = [await starredAlbum('a/1.mp3'), await shelf.albumOf('b/1.flac')];
      const lone = await shelf.albumOf(`c/${number}.mp3`);
      const merges = [];
      for (const at of [1, 2, 3]) merges.push(await merge(library, OWNER, `b/${at}.flac`, [`a/${at}.mp3`]));

      expect(await getAlbum(library.store, CHILD.id, copy.id)).toMatchObject({ id: kept.id, ...STARRED });
      expect(await shelf.albumOf(`c/${number}.mp3`)).toMatchObject({ id: lone.id, starredAt: null });
      for (const { batch } of merges.toReversed()) await undoBatch(library, OWNER, batch);
      expect(await shelf.albumOf('a/1.mp3')).toMatchObject({ ...copy, trackCount: 3 });
      expect(await shelf.albumOf(`c/${number}.mp3`)).toEqual(lone);
    },
  );

  test.each([1, 2, 3])(
    'an album that is renamed track by track passes over a lone song %i of its name',
    async (number) => {
      await open(rust('a', {}, 'mp3', [1, 2, 3]));
      await shelf.scan(rust('c', {}, 'mp3', [number]));
      const [album, lone] = [await starredAlbum('a/1.mp3'), await shelf.albumOf(`c/${number}.mp3`)];
      for (const at of [1, 2, 3]) await shelf.edit([`a/${at}.mp3`], { album: 'Dust' });

      expect(await shelf.albumOf('a/1.mp3')).toMatchObject({
        id: album.id,
        title: 'Dust',
        trackCount: 3,
        ...STARRED,
      });
      expect(await shelf.albumOf(`c/${number}.mp3`)).toMatchObject({ id: lone.id, starredAt: null });
    },
  );

  test('an album that comes back takes its id from another edition that stood in for it', async () => {
    await open(rust('a', {}));
    const album = await starredAlbum('a/1.mp3');
    await shelf.lose(['a/1.mp3', 'a/2.mp3']);
    await shelf.scan(rust('b', {}, 'mp3', [1]));
    await shelf.scan(rust('a', {}));

    expect(await shelf.albumOf('a/1.mp3')).toMatchObject({ id: album.id, trackCount: 2, ...STARRED });
    expect(await shelf.albumOf('b/1.mp3')).toMatchObject({ trackCount: 1, starredAt: null });
  });

  test('two editions join when their numbers are corrected, and not when a track goes missing', async () => {
    await open({ ...rust('a', {}), ...rust('b', {}, 'mp3', [1]) });
    await shelf.lose(['a/1.mp3']);
    expect(await shelf.albums()).toEqual(['a/2.mp3', 'b/1.mp3']);
    await shelf.edit(['b/1.mp3'], { trackNumber: 3 });
    expect(await shelf.albums()).toEqual(['a/2.mp3 b/1.mp3']);
  });

  test('a log that records no ids is upgraded once, and the older edition keeps the id', async () => {
    const url = await database.newUrl();
    const old = (await TestLibrary.open({ DATABASE_URL: url })).library;
    const files = Object.entries({ ...rust('c', { year: 2000 }), ...rust('b', { year: 1993 }), ...TIDES });
    await seedTracks(
      old.store,
      files.map(([path, tags]) => ({ path, tags })),
    );
    const before = (await listAlbums(old.store, OWNER.id)).items;
    await starAlbumOrArtist(old, OWNER, { kind: 'album', id: before[0].id }, true);
    await old.store.write((tx) => writeValue(tx, UPGRADE_DUE_KEY, true));
    await old.close();

    ({ library } = await TestLibrary.open({ DATABASE_URL: url }));
    const after = (await listAlbums(library.store, OWNER.id, { order: 'year' })).items;
    expect(after).toMatchObject([
      before[1],
      { id: before[0].id, artistId: before[0].artistId, year: 1993, trackCount: 2, ...STARRED },
      { year: 2000, trackCount: 2, starredAt: null },
    ]);
    expect(await readValue(library.store, UPGRADE_DUE_KEY)).toBeNull();
    await rebuildReadModels(library.store);
    expect((await listAlbums(library.store, OWNER.id, { order: 'year' })).items).toEqual(after);
  });

  test('an upgrade gives a guest to the artist of that name, and the joint credit with its star to the host', async () => {
    await open(folder('z', [1], { artist: 'Dy', album: 'Solo' }));
    await shelf.edit(['z/1.mp3'], { artist: 'Di' });
    const di = await shelf.artistOf('z/1.mp3');
    const duets = unfiled(SOURCE.id, folder('a', [1, 2], { artist: 'Cy feat. Di', album: 'Duets' }));
    const jointId = artistNameId('Cy feat. Di');
    await library.store.write((tx) =>
      appendEvents(tx, newBatch('scanner'), [
        ...duets,
        {
          stream: listeningStream(CHILD.id, jointId),
          expectedVersion: 0,
          events: decideStar({ starredAt: null }, true, new Date()),
        },
      ]),
    );
    await library.store.write(refileAlbums);

    expect((await listArtists(library.store, CHILD.id)).items).toMatchObject([
      { id: artistNameId('Cy'), trackCount: 2, ...STARRED },
      { id: di.id, trackCount: 3, starredAt: null },
    ]);
    expect(await getArtist(library.store, CHILD.id, jointId)).toMatchObject({ name: 'Cy' });
    expect(await verifyReadModels(library.store)).toMatchObject({ ok: true });
  });

  test('an upgrade gives the id to the part with the most tracks, and not to an older stray copy', async () => {
    await open(rust('a', {}, 'mp3', [1]));
    const album = await starredAlbum('a/1.mp3');
    const whole = unfiled(SOURCE.id, rust('b', {}, 'mp3', [1, 2, 3]));
    await library.store.write((tx) => appendEvents(tx, newBatch('scanner'), whole));
    await library.store.write(refileAlbums);

    expect(await shelf.albumOf('b/1.mp3')).toMatchObject({ ...album, trackCount: 3 });
    expect(await shelf.albumOf('a/1.mp3')).toMatchObject({ trackCount: 1, starredAt: null });
  });

  test('an upgrade keeps the marks of a member who has only the copy that gets a new id', async () => {
    await open(rust('a', {}));
    const [guest, album] = [listener('guest'), await starredAlbum('a/1.mp3')];
    const copy = unfiled('other', rust('b', {}));
    await library.store.write(async (tx) => {
      await insertUser(tx, guest, '', ['other']);
      await appendEvents(tx, newBatch('scanner'), copy);
    });
    await starAlbumOrArtist(library, guest, { kind: 'album', id: album.id }, true);
    await rateAlbumOrArtist(library, guest, { kind: 'album', id: album.id }, 4);
    await library.store.write(refileAlbums);

    const starred = async ({ id }) => (await listAlbums(library.store, id, { order: 'starred' })).items;
    expect(await shelf.albums()).toHaveLength(2);
    expect(await starred(guest)).toMatchObject([{ id: (await shelf.albumOf('b/1.mp3')).id, rating: 4 }]);
    expect(await starred(CHILD)).toMatchObject([album]);
  });
});
