import { copyFileSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  createPlaylist,
  getPlaylistPage,
  listPlaylists,
  merge,
  openAlbum,
  openTrack,
  rateTracks,
  starAlbumOrArtist,
  undoBatch,
} from '@ledgerline/library';
import { setSourceReadOnly } from '@ledgerline/sources';
import { verifyReadModels } from '@ledgerline/store';
import { describeOnBothDatabases, tempFolder, writeAudio } from '@ledgerline/testing';
import { listener, OWNER } from '../../library/src/library.fixture';
import { listActivity } from './dashboard/activity';
import { findDuplicates, listMergedCopies, mergeDuplicates, viewDuplicates } from './duplicates';
import { listTrash, restoreTrack, trashTrack } from './file-changes/trash';
import { removeSource } from './removal/forget';
import { useScannedLibraries } from './removal/scanned-library.fixture';

const openScanned = useScannedLibraries();
const CHILD = listener('child');

describeOnBothDatabases('merging duplicates', (database) => {
  let home, root, library, ant, copy, playlist;
  const at = async (path) => (await home.find()).find(({ location }) => location.endsWith(path));
  const listed = async () =>
    (await getPlaylistPage(library, CHILD, playlist.id, { limit: 10 })).items.map(({ track }) => track.id);

  beforeEach(async () => {
    ({ home, root } = await openScanned({ DATABASE_URL: await database.newUrl() }));
    ({ library } = home);
    const attic = tempFolder();
    copyFileSync(join(root, 'Ada/Ant.mp3'), join(attic, 'copy.mp3'));
    await home.scan([attic]);
    [ant, copy] = [await at('Ant.mp3'), await at('copy.mp3')];
    playlist = await createPlaylist(library, CHILD, { name: 'Mine', trackIds: [copy.id] });
    await rateTracks(library, CHILD, [copy.id], 4);
  });
  afterEach(async () => {
    expect(await verifyReadModels(library.store)).toMatchObject({ ok: true, differences: [] });
  });

  test('a group tells which copy is in use, and the best one takes over', async () => {
    expect(await viewDuplicates(library, OWNER, await findDuplicates(library, OWNER))).toMatchObject([
      {
        reason: 'same-audio',
        tracks: [
          { id: ant.id, rated: false, listed: false },
          { rating: null, rated: true, listed: true },
        ],
      },
    ]);
    const { batch } = await mergeDuplicates(library, OWNER, { trackIds: [copy.id] });
    expect([await findDuplicates(library, OWNER), await listed()]).toEqual([[], [ant.id]]);
    expect((await listActivity(library, OWNER, { limit: 1 })).items).toMatchObject([
      { batch, summary: 'owner merged a copy into “Ant”.', events: 1, undoable: true },
    ]);
    expect(await mergeDuplicates(library, OWNER, { trackIds: [copy.id] })).toMatchObject({
      groups: [],
      batch: null,
    });
  });

  test('trashing a copy in use offers the merge, or makes it', async () => {
    expect(await trashTrack(library, OWNER, copy.id)).toMatchObject({
      rated: true,
      listed: true,
      duplicateId: ant.id,
      batch: null,
    });
    await restoreTrack(library, OWNER, copy.id);

    await setSourceReadOnly(library, OWNER, copy.sourceId, true);
    await expect(trashTrack(library, OWNER, copy.id, { merge: true })).rejects.toThrow('read-only');
    expect(await listed()).toEqual([copy.id]);
    await setSourceReadOnly(library, OWNER, copy.sourceId, false);
    await trashTrack(library, OWNER, copy.id, { merge: true });
    expect([existsSync(copy.location), await listed()]).toEqual([false, [ant.id]]);
  });

  test("a merged copy's file is trashed and restored, and its song stays", async () => {
    await merge(library, OWNER, ant.id, [copy.id]);
    expect(await listMergedCopies(library, OWNER)).toMatchObject([{ id: copy.id, keptId: ant.id }]);
    await trashTrack(library, OWNER, copy.id);
    expect([existsSync(copy.location), existsSync(ant.location), await listed()]).toEqual([
      false,
      true,
      [ant.id],
    ]);
    expect([await listMergedCopies(library, OWNER), await listTrash(library, OWNER)]).toMatchObject([
      [],
      [{ id: copy.id }],
    ]);
    await restoreTrack(library, OWNER, copy.id);
    expect([await home.scan(), await home.titles()]).toEqual([{ unchanged: 4 }, ['Ant', 'Bee', 'Cat']]);
  });

  test("a song whose file is lost goes on with its merged copy's, and an undo returns that", async () => {
    const { batch } = await merge(library, OWNER, ant.id, [copy.id]);
    rmSync(ant.location);
    await home.scan();
    expect(await home.titled('Ant')).toMatchObject({
      id: ant.id,
      status: 'present',
      location: copy.location,
    });
    await undoBatch(library, OWNER, batch);
    await home.scan();
    expect(await openTrack(library, CHILD, copy.id)).toMatchObject({
      id: copy.id,
      status: 'present',
      rating: 4,
    });
  });

  test("a playlist file that names a merged copy's file lists the kept track", async () => {
    await merge(library, OWNER, ant.id, [copy.id]);
    writeFileSync(join(root, 'Road.m3u'), `${copy.location}\n`);
    await home.scan();
    const road = (await listPlaylists(library, OWNER)).find(({ name }) => name === 'Road');
    expect((await getPlaylistPage(library, OWNER, road.id, { limit: 10 })).items).toMatchObject([
      { track: { id: ant.id } },
    ]);
  });

  test.each(['kept track', 'copy'])('a merged song outlives the source of its %s', async (which) => {
    const [leaving, staying] = which === 'copy' ? [copy, ant] : [ant, copy];
    const { batch } = await merge(library, OWNER, ant.id, [copy.id]);
    await removeSource(library, OWNER, leaving.sourceId);
    expect(await openTrack(library, CHILD, copy.id)).toMatchObject({
      id: ant.id,
      location: staying.location,
      rating: 4,
    });
    await expect(undoBatch(library, OWNER, batch)).rejects.toThrow('cannot be undone');
    expect(await listed()).toEqual([ant.id]);
  });

  test('an album is merged into its best copy as one batch, and a compilation and a reissue keep their songs', async () => {
    const song = (path, album, title, trackNumber, year = 1999) =>
      writeAudio(join(root, path), {
        seed: 20 + trackNumber,
        tags: { title, album, artist: 'Eve', trackNumber, year },
      });
    for (const format of ['mp3', 'flac']) {
      await song(`${format}/1.${format}`, 'Sea', 'Tide', 1);
      await song(`${format}/2.${format}`, 'Sea', 'Surf', 2);
    }
    await song('hits/1.mp3', 'Hits', 'Tide', 1);
    await song('reissue/1.mp3', 'Sea', 'Tide', 1, 2019);
    await song('reissue/2.mp3', 'Sea', 'Surf', 2, 2019);
    await home.scan();
    const { albumId } = await at('mp3/1.mp3');
    await starAlbumOrArtist(library, CHILD, { kind: 'album', id: albumId }, true);
    const files = async () =>
      (await home.find({ query: 'eve' })).map(({ location }) => location.slice(root.length + 1)).sort();
    const before = await files();

    expect(await mergeDuplicates(library, OWNER, { albumId, dryRun: true })).toMatchObject({
      groups: [{}, {}],
      batch: null,
    });
    const { batch } = await mergeDuplicates(library, OWNER, { albumId });
    expect(await files()).toEqual([
      'flac/1.flac',
      'flac/2.flac',
      'hits/1.mp3',
      'reissue/1.mp3',
      'reissue/2.mp3',
    ]);
    expect(await openAlbum(library, CHILD, albumId)).toMatchObject({
      id: (await at('1.flac')).albumId,
      starredAt: expect.any(String),
    });
    await undoBatch(library, OWNER, batch);
    expect(await files()).toEqual(before);
    expect(await openAlbum(library, CHILD, albumId)).toMatchObject({
      id: albumId,
      starredAt: expect.any(String),
    });
  });
});
