import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { actorOf, newBatch, OWNER_ID } from '@ledgerline/domain';
import {
  bulkEdit,
  changeTracks,
  createPlaylist,
  editKeywords,
  getPlaylist,
  getTrack,
  openQueue,
  rateTracks,
  readOrCreateKey,
  undoBatch,
} from '@ledgerline/library';
import {
  addSource,
  findSource,
  listScanProblems,
  listSources,
  LocalFollower,
  setSourceReadOnly,
  watchSources,
  withScanLease,
} from '@ledgerline/sources';
import { loadHealth, nextScan, verifyReadModels, whileHosting } from '@ledgerline/store';
import { describeOnBothDatabases, tempFolder, waitFor, writeAudio } from '@ledgerline/testing';
import { listener, OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { findDuplicates, viewDuplicates } from '../duplicates';
import { exportLibrary } from '../export/export-library';
import { listTrash, restoreTrack, trashTrack } from '../file-changes/trash';
import { destroyLibrary } from './destroy';
import { removeSource } from './forget';
import { prune } from './prune';
import { useScannedLibraries } from './scanned-library.fixture';

const openScanned = useScannedLibraries();

async function addEntries(store, count, entry) {
  const ids = Array.from({ length: count }, (_, at) => `entry${at}`);
  await store.write((tx) =>
    changeTracks(tx, newBatch(actorOf(OWNER)), ids, (_, id) => [
      { type: 'TrackAdded', data: { content: null, guesses: {}, ...entry(id) } },
    ]),
  );
}

async function exported(library, format, caller = OWNER) {
  let whole = '';
  for await (const piece of (await exportLibrary(library, caller, format)).text) whole += piece;
  return whole;
}

describeOnBothDatabases('upkeep', (database) => {
  let home, root, idOf, library, store;
  beforeEach(async () => {
    ({ home, root, idOf } = await openScanned({ DATABASE_URL: await database.newUrl() }));
    ({ library } = home);
    ({ store } = library);
  });
  const expectVerified = async () =>
    expect(await verifyReadModels(store)).toMatchObject({ ok: true, differences: [] });

  test('a trashed track returns with its id, edits, rating and playlist place', async () => {
    const [cat, file] = [await idOf('Cat'), join(root, 'Cy/Cat.mp3')];
    const bytes = readFileSync(file);
    await home.edit('Cat', { genre: '"trashed":{' });
    await rateTracks(library, OWNER, [cat], 4);
    const playlist = await createPlaylist(library, OWNER, { name: 'Mix', trackIds: [cat] });

    await trashTrack(library, OWNER, cat);
    rmSync(join(root, 'Cy'), { recursive: true });
    expect([await home.scan(), await home.titles()]).toEqual([{ unchanged: 2 }, ['Ant', 'Bee']]);
    expect(await listTrash(library, OWNER)).toMatchObject([{ id: cat, location: file, restorable: true }]);
    await expect(trashTrack(library, OWNER, cat)).rejects.toThrow('in the trash already');
    await expectVerified();

    await restoreTrack(library, OWNER, cat);
    expect([await home.scan(), await listTrash(library, OWNER), readFileSync(file)]).toEqual([
      { unchanged: 3 },
      [],
      bytes,
    ]);
    expect(await getTrack(store, cat, OWNER_ID)).toMatchObject({
      status: 'present',
      genre: '"trashed":{',
      rating: 4,
    });
    expect(await getPlaylist(store, OWNER_ID, playlist.id)).toMatchObject({ trackCount: 1 });
    await expectVerified();
  });

  test('prune forgets only the missing tracks that match and are old enough', async () => {
    for (const path of ['Ada/Bee.mp3', 'Cy/Cat.mp3']) rmSync(join(root, path));
    await home.scan();
    expect(await prune(library, OWNER, { olderThan: '1d' })).toMatchObject({ forgotten: 0 });
    expect(await prune(library, OWNER, { olderThan: '0d', dryRun: true, limit: 1 })).toMatchObject({
      forgotten: 2,
      tracks: [{ title: 'Bee' }],
    });
    await expect(prune(library, OWNER, { query: ' ' })).rejects.toThrow('The query is empty');
    expect(await prune(library, OWNER, { query: 'artist:ada' })).toMatchObject({ forgotten: 1 });
    expect([await home.titles({ includeMissing: true }), await store.prisma.fileStamp.count()]).toEqual([
      ['Ant', 'Cat'],
      2,
    ]);
    await expectVerified();
  });

  test('prune leaves the trash alone unless asked, marks what it lists, and takes single tracks', async () => {
    const [ant, bee, cat] = [await idOf('Ant'), await idOf('Bee'), await idOf('Cat')];
    await rateTracks(library, listener('kim'), [bee], 4);
    await createPlaylist(library, listener('kim'), { name: 'Mix', trackIds: [cat] });
    await trashTrack(library, OWNER, cat);
    rmSync(join(root, 'Ada/Bee.mp3'));
    await home.scan();
    expect(await prune(library, OWNER, { trashed: true, dryRun: true })).toMatchObject({
      leftInTrash: 0,
      tracks: [
        { id: bee, trashed: false, rated: true, played: false, listed: false },
        { id: cat, trashed: true, rated: false, played: false, listed: true },
      ],
    });
    await expect(prune(library, OWNER, { ids: [bee, ant] })).rejects.toThrow('is not missing');
    expect(await prune(library, OWNER)).toMatchObject({
      forgotten: 1,
      leftInTrash: 1,
      tracks: [{ id: bee }],
    });
    expect(await listTrash(library, OWNER)).toMatchObject([{ id: cat }]);
    expect(await prune(library, OWNER, { ids: [cat] })).toMatchObject({ forgotten: 1 });
    expect(await home.titles({ includeMissing: true })).toEqual(['Ant']);
    await expectVerified();
  });

  test('a removed source takes all its records and no file, and can be added again', async () => {
    writeFileSync(join(root, 'broken.mp3'), 'not audio');
    const other = tempFolder();
    await writeAudio(join(other, 'Dog.mp3'), { seed: 9 });
    await home.scan([root, other]);
    const { id } = await findSource(library, OWNER, root);
    await addEntries(store, 300, (path) => ({ place: { sourceId: id, path } }));

    expect(await removeSource(library, OWNER, id)).toMatchObject({ tracksForgotten: 303 });
    expect([
      await home.titles({ includeMissing: true }),
      await listScanProblems(library, OWNER),
      (await loadHealth(store)).has(id),
    ]).toEqual([['Dog'], [], false]);
    expect(await listSources(store, null)).toMatchObject([{ address: other }]);
    await expectVerified();
    expect(await home.scan([root])).toEqual({ unchanged: 3, missing: 300, failed: 1 });
  });

  test('duplicates are found by their audio and by their names', async () => {
    copyFileSync(join(root, 'Cy/Cat.mp3'), join(root, 'copy.mp3'));
    await writeAudio(join(root, 'ant.flac'), { seconds: 2, tags: { title: 'ÁNT', artist: 'ada' } });
    await writeAudio(join(root, 'live.mp3'), { seconds: 9, seed: 7, tags: { title: 'Bee', artist: 'Ada' } });
    await home.scan();
    expect(await viewDuplicates(library, OWNER, await findDuplicates(library, OWNER))).toMatchObject([
      { reason: 'same-song', tracks: [{ codec: 'flac' }, { codec: 'mp3' }] },
      {
        reason: 'same-audio',
        tracks: [{ location: join(root, 'Cy/Cat.mp3') }, { location: join(root, 'copy.mp3') }],
      },
    ]);
    await trashTrack(library, OWNER, await idOf('ÁNT'));
    expect(await findDuplicates(library, OWNER)).toHaveLength(1);
  });

  test("an export has every type, missing tracks, keywords and only the caller's ratings", async () => {
    await addEntries(store, 1, () => ({
      type: 'radio',
      place: { sourceId: 'radio', path: 'http://radio.example/' },
    }));
    await rateTracks(library, OWNER, [await idOf('Ant')], 5);
    await editKeywords(library, OWNER, [await idOf('Ant')], { add: ['calm'] });
    await trashTrack(library, OWNER, await idOf('Bee'));
    const lines = async (caller) =>
      (await exported(library, 'jsonl', caller))
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line));
    const entries = await lines(OWNER);
    expect(entries.map(({ type, status }) => `${type} ${status}`).sort()).toEqual([
      'radio present',
      'song missing',
      'song present',
      'song present',
    ]);
    expect(entries.find(({ title }) => title === 'Ant')).toMatchObject({ rating: 5, keywords: ['calm'] });
    expect((await lines(listener('other'))).map(({ rating }) => rating)).toEqual([null, null, null, null]);
  });

  test("destroy waits for servers to stop, and deletes only the library's own data", async () => {
    const { dataFolder, cacheFolder, databaseUrl } = library.config;
    await readOrCreateKey(library.config);
    mkdirSync(join(cacheFolder, 'covers'), { recursive: true });
    for (const path of ['notes.txt', 'cache/covers/mine.jpg', `cache/covers/${'a'.repeat(20)}`])
      writeFileSync(join(dataFolder, path), '');
    await whileHosting(store, () =>
      expect(destroyLibrary(library, OWNER)).rejects.toThrow('in use by a server'),
    );
    expect(await home.titles()).toHaveLength(3);

    await destroyLibrary(library, OWNER);
    expect(readdirSync(dataFolder, { recursive: true }).sort()).toEqual([
      'cache',
      'cache/covers',
      'cache/covers/mine.jpg',
      'notes.txt',
    ]);
    const again = await TestLibrary.open({ DATABASE_URL: databaseUrl });
    expect([await listSources(again.library.store, null), await again.scan([root])]).toEqual([
      [],
      { added: 3 },
    ]);
    await again.library.close();
  });
});

describe('a bulk edit', () => {
  test('previews old and new values, and one undo reverses it however many steps it took', async () => {
    const { home } = await openScanned();
    const { store } = home.library;
    await addEntries(store, 300, (path) => ({
      place: { sourceId: 'imported', path },
      guesses: { artist: 'Ada', title: `Z ${path}` },
    }));
    const request = { query: 'artist:ada sort:title', fields: { artist: 'Eve' }, limit: 1 };
    const expected = {
      matched: 302,
      changed: 302,
      tracks: [{ title: 'Ant', previous: { artist: 'Ada' }, changes: { artist: 'Eve' } }],
    };
    expect(await bulkEdit(home.library, OWNER, { ...request, dryRun: true })).toMatchObject({
      ...expected,
      batch: null,
    });
    const outcome = await bulkEdit(home.library, OWNER, request);
    expect([outcome, (await home.find({ query: 'artist:eve' })).length]).toMatchObject([expected, 302]);
    await undoBatch(home.library, OWNER, outcome.batch);
    expect(await home.find({ query: 'artist:ada' })).toHaveLength(302);
  });

  test('changes nothing for an empty query, an unknown id or a bad value', async () => {
    const { home, idOf } = await openScanned();
    const edit = (choice) => bulkEdit(home.library, OWNER, { fields: { genre: 'Pop' }, ...choice });
    for (const query of [undefined, ' ', '""', 'sort:year'])
      await expect(edit({ query })).rejects.toThrow('No tracks were chosen');
    await expect(edit({ ids: [await idOf('Ant'), 'nothing'] })).rejects.toThrow('no track with the id');
    await expect(edit({ query: 'ant', everything: true })).rejects.toThrow('more than one way');
    await expect(edit({ everything: true, fields: { genre: 'Pop', year: 'soon' } })).rejects.toThrow(
      'year must be',
    );
    expect(await edit({ ids: [await idOf('Ant')] })).toMatchObject({ matched: 1, changed: 1 });
    expect(await edit({ everything: true })).toMatchObject({ matched: 3, changed: 2 });
  });
});

describe('the trash', () => {
  test('neither takes from nor restores into a read-only source', async () => {
    const { home, root, idOf } = await openScanned();
    const { library } = home;
    const { id } = await findSource(library, OWNER, root);
    await expect(addSource(library, OWNER, root, { readOnly: true })).rejects.toThrow('is not read-only');
    await trashTrack(library, OWNER, await idOf('Bee'));
    await setSourceReadOnly(library, OWNER, id, true);
    await expect(trashTrack(library, OWNER, await idOf('Ant'))).rejects.toThrow('is read-only');
    await expect(restoreTrack(library, OWNER, await idOf('Bee'))).rejects.toThrow('is read-only');
    expect(readdirSync(join(root, 'Ada'))).toEqual(['Ant.mp3']);
    await setSourceReadOnly(library, OWNER, id, false);
    await restoreTrack(library, OWNER, await idOf('Bee'));
    expect(await home.titles()).toEqual(['Ant', 'Bee', 'Cat']);
  });

  test('keeps a track restorable when another file takes its place', async () => {
    const { home } = await openScanned();
    const { id, location } = await home.titled('Bee');
    await trashTrack(home.library, OWNER, id);
    await writeAudio(location, { seed: 77, tags: { title: 'Bee' } });
    expect(await home.scan()).toMatchObject({ added: 1 });
    rmSync(location);
    await restoreTrack(home.library, OWNER, id);
    await home.scan();
    expect((await home.find({ query: 'title=Bee' })).map((track) => track.id)).toEqual([id]);
  });

  test('does not reach a read-only source through a linked folder', async () => {
    const { home, root, idOf } = await openScanned();
    const archive = tempFolder();
    await writeAudio(join(archive, 'Dog.mp3'), { seed: 9 });
    symlinkSync(archive, join(root, 'linked'));
    await home.scan();
    await addSource(home.library, OWNER, archive, { readOnly: true });
    await expect(trashTrack(home.library, OWNER, await idOf('Dog'))).rejects.toThrow('is read-only');
  });

  test('waits for a scan, and may empty a source without making it look unmounted', async () => {
    const { home, root, idOf } = await openScanned();
    const ant = await idOf('Ant');
    let trashing;
    await withScanLease(home.library.store, {}, async () => {
      await new Promise((onWait) => (trashing = trashTrack(home.library, OWNER, ant, { onWait })));
      expect(existsSync(join(root, 'Ada/Ant.mp3'))).toBe(true);
    });
    await trashing;
    for (const title of ['Bee', 'Cat']) await trashTrack(home.library, OWNER, await idOf(title));
    expect([await home.scan(), home.shortfall]).toEqual([{}, '']);
  });

  test('keeps a trashed double apart from the copy that stays, even when that is moved', async () => {
    const { home, root, idOf } = await openScanned();
    const cat = await idOf('Cat');
    copyFileSync(join(root, 'Cy/Cat.mp3'), join(root, 'copy.mp3'));
    await home.scan();
    const copy = (await home.find({ query: 'cat' })).find(({ id }) => id !== cat);
    await trashTrack(home.library, OWNER, copy.id);
    renameSync(join(root, 'Cy/Cat.mp3'), join(root, 'Cat.mp3'));
    await home.scan();
    expect([await home.find({ query: 'cat' }), await listTrash(home.library, OWNER)]).toMatchObject([
      [{ id: cat }],
      [{ id: copy.id }],
    ]);
  });

  test('leaves a track as it is when its file is gone', async () => {
    const { home, root, idOf } = await openScanned();
    rmSync(join(root, 'Cy/Cat.mp3'));
    await expect(trashTrack(home.library, OWNER, await idOf('Cat'))).rejects.toThrow(
      'Cat.mp3 cannot be moved: it does not exist',
    );
    await expect(restoreTrack(home.library, OWNER, await idOf('Cat'))).rejects.toThrow('not in the trash');
    expect(await home.titles()).toHaveLength(3);
  });
});

test('an exported CSV has a byte-order mark, and no cell that is a formula', async () => {
  const { home } = await openScanned();
  await home.edit('Ant', { title: '=1+1', album: '@x', comment: 'two\nlines, "quoted"' });
  const csv = await exported(home.library, 'csv');
  expect(csv).toMatch(/^\uFEFFid,sourceId,.*,keywords,rating,starred,playCount,lastPlayedAt/);
  for (const cell of [",'=1+1,", ",'@x,", ',"two\nlines, ""quoted""",']) expect(csv).toContain(cell);
});

test("a running server closes a removed source's watcher", async () => {
  const { home, root } = await openScanned();
  const { library } = home;
  const queue = await openQueue(library);
  const following = watchSources(library, queue);
  await waitFor(() => nextScan(library.store), 'the first look');
  const close = jest.spyOn(LocalFollower.prototype, 'close');
  await removeSource(library, OWNER, (await findSource(library, OWNER, root)).id);
  await waitFor(() => close.mock.calls.length > 0, 'the watcher to close');
  await following.close();
  expect(close).toHaveBeenCalledTimes(1);
  close.mockRestore();
  await queue.close();
});
