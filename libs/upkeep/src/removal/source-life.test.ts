import { cpSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { actorOf, newBatch } from '@ledgerline/domain';
import {
  addUser,
  backUpTo,
  createPlaylist,
  mergeTracks,
  rateTracks,
  recordPlays,
  restoreBackup,
} from '@ledgerline/library';
import { addSource, findSource, listSources, markAbsentSources, moveSource } from '@ledgerline/sources';
import {
  loadAllPlays,
  loadLivePlaylists,
  loadPlaylists,
  rebuildReadModels,
  verifyReadModels,
} from '@ledgerline/store';
import { describeOnBothDatabases, tempFolder, writeAudio } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { removeSource } from './forget';
import { prune } from './prune';
import { useScannedLibraries } from './scanned-library.fixture';

const openScanned = useScannedLibraries();

describeOnBothDatabases("a source's life", (database) => {
  let home, root, idOf, library, store, sourceId, kim, mixId, elsewhere;
  beforeEach(async () => {
    ({ home, root, idOf } = await openScanned({ DATABASE_URL: await database.newUrl() }));
    ({ library } = home);
    ({ store } = library);
    elsewhere = join(tempFolder(), 'Moved');
    sourceId = (await findSource(library, OWNER, root)).id;
    kim = await addUser(library, OWNER, {
      name: 'Kim',
      role: 'listener',
      password: 'a long password',
      sourceIds: [sourceId],
    });
    const [ant, bee, cat] = [await idOf('Ant'), await idOf('Bee'), await idOf('Cat')];
    await home.edit('Ant', { genre: 'Mine' });
    await rateTracks(library, kim, [bee], 4);
    await recordPlays(library, kim, [{ trackId: cat, playedAt: '2024-05-01T10:00:00.000Z' }]);
    mixId = (await createPlaylist(library, kim, { name: 'Mix', trackIds: [cat, ant, cat] })).id;
  });
  afterEach(async () => expect(await verifyReadModels(store)).toMatchObject({ ok: true, differences: [] }));

  /** All that people have put in, as Kim has it. */
  async function belongings(of = home, member = kim) {
    const tracks = await of.find({ sort: 'title' }, member);
    return {
      tracks: tracks.map(({ id, genre, rating, playCount, addedAt }) => ({
        id,
        genre,
        rating,
        playCount,
        addedAt,
      })),
      plays: await loadAllPlays(
        of.library.store,
        tracks.map(({ id }) => id),
      ),
      mix: (await loadPlaylists(of.library.store, [mixId])).get(mixId).entries,
    };
  }
  const notesOf = ({ notes }) => notes.map(({ message }) => message).join(' ');
  const otherMusic = async (folder) => {
    for (const [at, path] of ['Ada/Ant.mp3', 'Ada/Bee.mp3'].entries())
      await writeAudio(join(folder, path), { seed: 50 + at });
  };

  test('a moved source keeps its tracks, its members and the playlists of its files', async () => {
    writeFileSync(join(root, 'Road.m3u'), `Cy/Cat.mp3\n${join(root, 'Ada/Ant.mp3')}\n`);
    await home.scan();
    const lists = async () =>
      (await loadLivePlaylists(store)).map(({ id, name, entries }) => [name, id, entries]).sort();
    const before = [await belongings(), await lists()];
    cpSync(root, elsewhere, { recursive: true });
    rmSync(root, { recursive: true });
    await home.scan([root], { allowEmpty: true });
    expect(home.shortfall).toContain(`ledgerline source move ${sourceId}`);

    expect(await moveSource(library, OWNER, sourceId, elsewhere)).toMatchObject({
      tracks: 3,
      found: 3,
      files: 3,
    });
    expect(await listSources(store, null)).toMatchObject([
      { id: sourceId, address: elsewhere, state: 'unscanned' },
    ]);
    expect([await home.scan(), await belongings(), await lists()]).toEqual([{ unchanged: 3 }, ...before]);
  });

  test('a move to other music under the same names is refused, unless it is forced', async () => {
    await otherMusic(elsewhere);
    await expect(moveSource(library, OWNER, sourceId, elsewhere)).rejects.toThrow('it has 0 of its 3 tracks');
    expect(await listSources(store, null)).toMatchObject([{ address: root }]);
    await moveSource(library, OWNER, sourceId, elsewhere, { force: true });
    expect(await listSources(store, null)).toMatchObject([{ address: elsewhere }]);
  });

  test('a move into another source is refused', async () => {
    cpSync(root, elsewhere, { recursive: true });
    await home.scan([elsewhere]);
    await expect(moveSource(library, OWNER, sourceId, elsewhere, { force: true })).rejects.toThrow(
      'is the source "Moved" already',
    );
  });

  test('a restore tells of an absent folder, and a scan of the new one adds nothing', async () => {
    const [before, file] = [await belongings(), join(tempFolder(), 'library.backup')];
    await backUpTo(library, OWNER, file, {});
    renameSync(root, elsewhere);
    const restored = await TestLibrary.open({ DATABASE_URL: await database.newUrl() });
    await restoreBackup(restored.library, OWNER, file);
    expect(await markAbsentSources(restored.library, OWNER)).toMatchObject([{ source: { id: sourceId } }]);
    expect(await listSources(restored.library.store, null)).toMatchObject([{ state: 'offline' }]);

    let told;
    expect(await restored.scan([elsewhere], { onAdded: (added) => (told = notesOf(added)) })).toEqual({
      moved: 3,
    });
    expect([told, await belongings(restored)]).toEqual([expect.stringContaining('has moved there'), before]);
    await restored.library.close();
  });

  test('a folder that would give members more music is no move, and its doubles are told', async () => {
    renameSync(root, elsewhere);
    await writeAudio(join(elsewhere, 'Private.mp3'), { seed: 9 });
    const added = await addSource(library, OWNER, elsewhere);
    expect([added.isNew, notesOf(added)]).toEqual([true, expect.stringContaining('It holds 3 songs of')]);
  });

  test('a removed source comes back with all that it had, each time and at another path', async () => {
    const before = await belongings();
    await removeSource(library, OWNER, sourceId);
    expect(await belongings()).toEqual({ tracks: [], plays: [], mix: [] });
    expect(notesOf(await addSource(library, OWNER, root))).toMatch(/finds 3 tracks again.*open again to Kim/);
    expect([await home.scan(), await belongings()]).toEqual([{ unchanged: 3 }, before]);

    await removeSource(library, OWNER, sourceId);
    renameSync(root, elsewhere);
    expect(await home.scan([elsewhere])).toEqual({ unchanged: 3 });
    await rebuildReadModels(store);
    expect(await belongings()).toEqual(before);
  });

  test('a pruned track does not come back with its source', async () => {
    rmSync(join(root, 'Ada/Bee.mp3'));
    await home.scan();
    await prune(library, OWNER);
    await removeSource(library, OWNER, sourceId);
    await home.scan([root]);
    expect(await home.titles({ includeMissing: true })).toEqual(['Ant', 'Cat']);
  });

  test("other music at a removed source's path is not opened to its members", async () => {
    await removeSource(library, OWNER, sourceId);
    rmSync(root, { recursive: true });
    await otherMusic(root);
    expect([await home.scan([root]), await home.find({}, kim)]).toEqual([{ added: 2 }, []]);
  });

  test("a wider folder finds a removed source's tracks, but not its members", async () => {
    const before = await belongings(home, OWNER);
    await removeSource(library, OWNER, sourceId);
    mkdirSync(elsewhere);
    renameSync(root, join(elsewhere, 'Old'));
    await home.scan([elsewhere]);
    expect([await belongings(home, OWNER), await home.find({}, kim)]).toEqual([before, []]);
  });

  test('nested sources are explained, move together, and the outer takes over the inner', async () => {
    const [before, outer] = [await belongings(home, OWNER), tempFolder()];
    renameSync(root, join(outer, 'Kids'));
    await moveSource(library, OWNER, sourceId, join(outer, 'Kids'));
    const added = await addSource(library, OWNER, outer);
    expect(notesOf(added)).toContain('inside it is a source of its own');
    expect(await listSources(store, [sourceId])).toMatchObject([{ note: null, insideId: null }]);

    renameSync(outer, elsewhere);
    await moveSource(library, OWNER, added.source.id, elsewhere);
    expect((await listSources(store, null)).find(({ id }) => id === sourceId)).toMatchObject({
      address: join(elsewhere, 'Kids'),
      note: expect.stringContaining('It lies inside'),
    });
    expect(await removeSource(library, OWNER, sourceId)).toMatchObject({ tracksForgotten: 0, tracksKept: 3 });
    expect([await home.scan(), await belongings(home, OWNER)]).toEqual([{ unchanged: 3 }, before]);
  });

  test('a song with a merged file in another source outlives the removal of either', async () => {
    const [ant, bee] = [await idOf('Ant'), await idOf('Bee')];
    await writeAudio(join(elsewhere, 'One.mp3'), { seed: 11 });
    await writeAudio(join(elsewhere, 'Two.mp3'), { seed: 12 });
    await home.scan([elsewhere]);
    const [one, two] = [await idOf('One'), await idOf('Two')];
    await store.write(async (tx) => {
      await mergeTracks(tx, newBatch(actorOf(OWNER)), ant, [one]);
      await mergeTracks(tx, newBatch(actorOf(OWNER)), two, [bee]);
    });
    expect(await removeSource(library, OWNER, sourceId)).toMatchObject({ tracksForgotten: 1, tracksKept: 1 });
    expect([await home.scan(), await home.find({ sort: 'title' })]).toMatchObject([
      { unchanged: 2 },
      [{ id: ant, genre: 'Mine' }, { id: two }],
    ]);
  });

  test('a second installation gives the same ids, and a second copy others', async () => {
    cpSync(root, elsewhere, { recursive: true });
    const ids = async (of) => (await of.find()).map(({ id }) => id).sort();
    const second = await TestLibrary.open();
    await second.scan([elsewhere]);
    expect(await ids(second)).toEqual(await ids(home));
    expect([await second.scan([root]), (await ids(second)).length]).toEqual([{ added: 3 }, 6]);
    await second.library.close();
  });
});
