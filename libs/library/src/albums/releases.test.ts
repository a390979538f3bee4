import { decideTagsWritten, groupOfAlbum, newBatch, unwrittenEdits } from '@ledgerline/domain';
import { insertUser, verifyReadModels } from '@ledgerline/store';
import { describeOnBothDatabases } from '@ledgerline/testing';
import { listener, OWNER } from '../library.fixture';
import { changeTracks } from '../tracks/change-tracks';
import { findTracks, getTrack } from '../tracks/find-tracks';
import { albumTracks, artistsCalled, listAlbums } from './albums';
import { browseContributors } from './contributors';
import { renameArtist } from './rename-artist';
import { folder, Shelf } from './shelf.fixture';

const side = (title, position) => ({
  [`record/${title}.mp3`]: { title, position, artist: 'Cy', album: 'Record' },
});

describeOnBothDatabases('releases, guests and composers', (database) => {
  let shelf, library;
  const groupsOf = async (name) => {
    const [{ id }] = await artistsCalled(library.store, OWNER.id, name);
    const { items } = await listAlbums(library.store, OWNER.id, { artistId: id });
    return Object.fromEntries(items.map((album) => [album.title, groupOfAlbum(album, id)]));
  };

  beforeAll(async () => {
    shelf = await Shelf.open(await database.newUrl(), {
      ...{ ...side('Zest', 'A1'), ...side('Yarn', 'A2'), ...side('10 Years', 'A10'), ...side('Ash', 'B1') },
      ...folder('single', [1], {
        artist: 'Cy feat. Di',
        album: 'Duet',
        releaseType: 'Single/Live',
        label: 'Tern',
      }),
      ...folder('pair', [1, 2], { artist: '王一、李二', album: 'Pair', composer: 'Ann Zell; Bo Moss' }),
      ...folder('suite', [1], {
        album: 'Suite',
        composer: 'ann zell',
        composerSort: 'Zell, Ann',
        conductor: 'Eve',
      }),
      ...folder('typo', [1], {
        artist: 'Rost',
        artistSort: 'Rost, The',
        musicBrainzArtistId: 'b',
        album: 'Typo',
      }),
      ...folder('right', [1], { musicBrainzArtistId: 'a', album: 'Right' }),
    });
    library = shelf.library;
  });

  test('a record plays side by side', async () => {
    const tracks = await albumTracks(library, OWNER, await shelf.albumOf('record/Ash.mp3'));
    expect(tracks.map(({ position }) => position)).toEqual(['A1', 'A2', 'A10', 'B1']);
  });

  test('a joint credit shows as tagged, and is listed under each of its artists', async () => {
    expect(await shelf.albumOf('pair/1.mp3')).toMatchObject({
      artist: '王一、李二',
      artists: [{ name: '王一' }, { name: '李二' }],
    });
    expect(await artistsCalled(library.store, OWNER.id, '王一、李二')).toEqual([]);
    expect(await groupsOf('李二')).toEqual({ Pair: 'album' });
    expect(await groupsOf('Cy')).toEqual({ Record: 'album', Duet: 'single' });
    expect(await groupsOf('Di')).toEqual({ Duet: 'appearance' });
  });

  test("contributors are listed by their sort names, from the member's sources", async () => {
    const guest = listener('guest');
    await library.store.write((tx) => insertUser(tx, guest, '', ['other']));
    expect(await browseContributors(library, OWNER, 'composer')).toMatchObject([
      { name: 'Bo Moss', trackCount: 2, albumCount: 1 },
      { name: 'Ann Zell', trackCount: 3, albumCount: 2 },
    ]);
    expect(await browseContributors(library, OWNER, 'conductor')).toMatchObject([{ name: 'Eve' }]);
    expect(
      await browseContributors(library, OWNER, 'composer', { query: 'album:pair limit:1' }),
    ).toMatchObject([{ trackCount: 1 }, { trackCount: 1 }]);
    expect(await browseContributors(library, guest, 'composer')).toEqual([]);
  });

  test('a plain word finds a conductor', async () => {
    expect((await findTracks(library, OWNER, { query: 'eve' }, 10)).items).toMatchObject([
      { conductor: 'Eve' },
    ]);
  });

  test('a sort name that was given by hand files its artist, until the name changes', async () => {
    await shelf.edit(['single/1.mp3'], { artist: 'Bo Zell', artistSort: 'Zell, Bo' });
    expect(await shelf.artistOf('single/1.mp3')).toMatchObject({ sortName: 'Zell, Bo' });
    await shelf.edit(['single/1.mp3'], { artist: 'Bo Moss' });
    expect(await shelf.artistOf('single/1.mp3')).toMatchObject({ sortName: null });
  });

  test("artists that were joined stay so when the name is written, as the old name's id goes", async () => {
    const { artistId } = await renameArtist(library, OWNER, 'Rost', 'Rust');
    await library.store.write((tx) =>
      changeTracks(tx, newBatch('scanner'), ['typo/1.mp3'], (track) => {
        const written = unwrittenEdits(track);
        expect(written).toEqual({ artist: 'Rust', artistSort: null, musicBrainzArtistId: null });
        const tags = { ...track.content.tags, artistSort: undefined, musicBrainzArtistId: undefined };
        return decideTagsWritten(track, written, { ...track.content, tags: { ...tags, artist: 'Rust' } });
      }),
    );
    expect(await getTrack(library.store, 'typo/1.mp3', OWNER.id)).toMatchObject({
      artistIds: [artistId],
      artistSort: null,
      musicBrainzArtistId: null,
    });
    expect(await artistsCalled(library.store, OWNER.id, 'Rust')).toHaveLength(1);
    expect(await verifyReadModels(library.store)).toMatchObject({ ok: true });
  });
});
