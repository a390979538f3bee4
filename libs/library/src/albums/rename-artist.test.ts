import { join } from 'node:path';
import { rmSync } from 'node:fs';
import type { Caller, FileTags } from '@ledgerline/domain';
import { insertUser } from '@ledgerline/store';
import { describeOnBothDatabases, tempFolder, writeAudio } from '@ledgerline/testing';
import { verifyLibrary } from '../history/history';
import { listener, OWNER, TestLibrary } from '../library.fixture';
import { undoBatch } from '../undo/undo';
import { browseAlbums, browseArtists, openArtist, rateAlbumOrArtist, starAlbumOrArtist } from './albums';
import { renameArtist } from './rename-artist';

const FILES: Record<string, FileTags> = {
  'own/1': { artist: 'Ann', album: 'Own', trackNumber: 1 },
  'own/2': { artist: 'Ann; Bo', album: 'Own', trackNumber: 2 },
  'own/3': { artist: 'Ann & Cy', artists: ['Ann', 'Cy'], albumArtist: 'Ann', album: 'Own', trackNumber: 3 },
  'mix/1': { artist: 'Ann', album: 'Mix', albumArtist: 'Various Artists', trackNumber: 1 },
  'mix/2': { artist: 'Anna', album: 'Mix', albumArtist: 'Various Artists', trackNumber: 2 },
  'mix/3': { artist: 'Bo feat. Ann', album: 'Mix', albumArtist: 'Various Artists', trackNumber: 3 },
};

describeOnBothDatabases('renaming an artist', (database) => {
  let home: TestLibrary;
  let root: string;
  let seed = 0;
  const write = async (folder: string, files: Record<string, FileTags>): Promise<void> => {
    for (const [title, tags] of Object.entries(files))
      await writeAudio(join(folder, `${title}.mp3`), { seed: ++seed, tags: { title, ...tags } });
    await home.scan([folder]);
  };
  const credits = async (): Promise<(string | null)[]> =>
    (await home.find({ sort: 'title', includeMissing: true })).map((track) => track.artist);
  const idsOf = async (name: string): Promise<string[]> =>
    (await browseArtists(home.library, OWNER)).items.filter((one) => one.name === name).map(({ id }) => id);
  const star = (id = ''): Promise<unknown> =>
    starAlbumOrArtist(home.library, OWNER, { kind: 'artist', id }, true);

  beforeEach(async () => {
    [home, root] = [await TestLibrary.open({ DATABASE_URL: await database.newUrl() }), tempFolder()];
    await write(root, FILES);
  });
  afterEach(async () => {
    expect(await verifyLibrary(home.library, OWNER)).toMatchObject({ ok: true });
    await home.library.close();
  });

  test('keeps co-artists, compilations, ids and stars, and is undone as one', async () => {
    const { library } = home;
    rmSync(join(root, 'mix/1.mp3'));
    await home.scan();
    const [before, [id]] = [await credits(), await idsOf('Ann')];
    const [own, mix] = (await browseAlbums(library, OWNER)).items;
    await star(id);

    const { artistId, batch } = await renameArtist(library, OWNER, 'ann', 'Di');
    expect(await credits()).toEqual(['Di', 'Anna', 'Bo feat. Di', 'Di', 'Di; Bo', 'Di & Cy']);
    expect(await openArtist(library, OWNER, artistId)).toMatchObject({
      id,
      name: 'Di',
      trackCount: 4,
      starredAt: expect.any(String),
    });
    expect((await browseAlbums(library, OWNER)).items).toEqual([
      { ...own, artist: 'Di', artists: [{ id: artistId, name: 'Di' }] },
      mix,
    ]);
    expect(await idsOf('Cy')).toHaveLength(1);
    expect(await renameArtist(library, OWNER, artistId, 'Di')).toEqual({ artistId, batch: null });

    await undoBatch(library, OWNER, batch ?? '');
    expect([await credits(), await idsOf('Ann')]).toEqual([before, [id]]);
  });

  test('to a name that exists merges the two, with their stars, until it is undone', async () => {
    const { library } = home;
    const [[ann], [anna]] = [await idsOf('Ann'), await idsOf('Anna')];
    await star(anna);
    const { artistId, batch } = await renameArtist(library, OWNER, 'Anna', 'Ann');
    expect(await openArtist(library, OWNER, artistId)).toMatchObject({
      id: ann,
      trackCount: 6,
      starredAt: expect.any(String),
    });

    await undoBatch(library, OWNER, batch ?? '');
    expect((await browseArtists(library, OWNER, { starred: true })).items).toMatchObject([
      { id: anna, name: 'Anna' },
    ]);
  });

  test('leaves a namesake alone, and merges artists whose MusicBrainz ids differ', async () => {
    const { library } = home;
    await write(root, {
      'x/1': { artist: 'Echo', album: 'X', musicBrainzArtistId: '11111111-1111-4111-8111-111111111111' },
      'y/1': { artist: 'Echo', album: 'Y', musicBrainzArtistId: '22222222-2222-4222-8222-222222222222' },
      'z/1': { artist: 'Reverb', album: 'Z', musicBrainzArtistId: '33333333-3333-4333-8333-333333333333' },
    });
    await expect(renameArtist(library, OWNER, 'Echo', 'Delay')).rejects.toThrow('2 artists are called');
    const [id = ''] = (await home.titled('y/1')).artistIds;
    expect((await renameArtist(library, OWNER, id, 'Delay')).artistId).toBe(id);
    expect((await credits()).slice(-3)).toEqual(['Echo', 'Delay', 'Reverb']);

    const { artistId } = await renameArtist(library, OWNER, 'Reverb', 'Echo');
    expect(await idsOf('Echo')).toEqual([artistId]);
  });

  test('is for editors, and stays within their sources', async () => {
    const { library } = home;
    const { sourceId } = await home.titled('own/1');
    await write(tempFolder(), { 'shut/1': { artist: 'Ann' }, 'shut/2': { artist: 'Hidden' } });
    const editor: Caller = { id: 'ed', name: 'ed', role: 'editor' };
    await library.store.write((tx) => insertUser(tx, editor, '', [sourceId]));

    await expect(renameArtist(library, listener('ed'), 'Ann', 'Di')).rejects.toThrow('editor');
    await expect(renameArtist(library, editor, 'Hidden', 'Di')).rejects.toThrow('There is no artist');
    await expect(renameArtist(library, editor, 'Various Artists', 'Di')).rejects.toThrow('not one artist');
    const { artistId } = await renameArtist(library, editor, 'Ann', 'Di');
    expect((await credits()).slice(-3)).toEqual(['Di & Cy', 'Ann', 'Hidden']);
    expect((await openArtist(library, editor, artistId)).name).toBe('Di');
  });

  test.each([
    ['a new name', 'Di', null],
    ['an artist with a rating', 'Anna', 2],
  ])('in some sources, to %s, carries the marks of members who have only those', async (_, to, ownRating) => {
    const { library } = home;
    const { sourceId } = await home.titled('own/1');
    await write(tempFolder(), { 'shut/1': { artist: 'Ann' } });
    const [editor, child]: Caller[] = [{ id: 'ed', name: 'ed', role: 'editor' }, listener('child')];
    for (const user of [editor, child])
      await library.store.write((tx) => insertUser(tx, user, '', [sourceId]));
    const [[id], [anna]] = [await idsOf('Ann'), await idsOf('Anna')];
    for (const user of [OWNER, editor, child])
      await starAlbumOrArtist(library, user, { kind: 'artist', id }, true);
    await rateAlbumOrArtist(library, child, { kind: 'artist', id }, 4);
    await rateAlbumOrArtist(library, child, { kind: 'artist', id: anna }, ownRating);
    const starred = async (user: Caller) => (await browseArtists(library, user, { starred: true })).items;

    const { batch } = await renameArtist(library, editor, 'Ann', to);
    expect(await starred(child)).toMatchObject([{ name: to, rating: ownRating ?? 4 }]);
    expect(await starred(editor)).toMatchObject([{ name: to, rating: null }]);
    expect(await starred(OWNER)).toMatchObject([{ id, name: 'Ann' }]);
    await expect(undoBatch(library, child, batch ?? '')).rejects.toThrow('needs the editor role');

    const undone = await undoBatch(library, editor, batch ?? '');
    expect(await starred(child)).toMatchObject([{ id, name: 'Ann', rating: 4 }]);
    expect(await openArtist(library, child, anna)).toMatchObject({ rating: ownRating, starredAt: null });
    await undoBatch(library, editor, undone.batch);
    expect(await starred(child)).toMatchObject([{ name: to, rating: ownRating ?? 4 }]);
  });
});
