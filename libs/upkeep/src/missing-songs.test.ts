import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { newBatch, wantedTrackOf } from '@ledgerline/domain';
import {
  addUser,
  changeTracks,
  createPlaylist,
  merge,
  rateTracks,
  recordPlays,
  trackHistory,
  verifyLibrary,
} from '@ledgerline/library';
import { countUnclearSongs } from '@ledgerline/sources';
import { lastPosition, loadPlaylists, loadTracks } from '@ledgerline/store';
import { describeOnBothDatabases, makeAudio, startGoogleStandIn, tempFolder } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../library/src/library.fixture';
import { listTrash, restoreTrack, trashTrack } from './file-changes/trash';
import { listSuccessors } from './missing-songs';
import { removeSource } from './removal/forget';

const TAGS = { title: 'Tide', artist: 'Ada', album: 'Harbour', trackNumber: 1 };
const MP3 = makeAudio({ tags: TAGS, seed: 1 });
const FLAC = makeAudio({ tags: { ...TAGS, genre: 'Tagged' }, seed: 2, format: 'flac' });
const UNTAGGED = makeAudio({ seed: 3 });

let google, home: TestLibrary, root, folder;
beforeAll(async () => (google = await startGoogleStandIn({ retryBaseMs: 1 })));
afterEach(() => home.library.close());
afterAll(() => google.close());

/** Each puts a file, and gives what deletes it. */
const PUT = {
  async disk(name, bytes) {
    await writeFile(join(root, name), bytes);
    return () => rm(join(root, name));
  },
  async Drive(name, bytes) {
    const id = google.drive.addFile(name, folder, bytes);
    return Object.assign(async () => google.drive.trash(id), { id });
  },
};

/** A folder on a disk and one on Drive, each with a song that stays. */
async function start(env = {}) {
  google.reset();
  const user = tempFolder();
  home = await TestLibrary.open({ ...google.env, HOME: user, XDG_DATA_HOME: user, ...env });
  [root, folder] = [tempFolder(), google.drive.addFolder('Music')];
  for (const [seed, title] of Object.keys(PUT).entries())
    await PUT[title]('stays.mp3', makeAudio({ tags: { title }, seed: 10 + seed, seconds: 2 }));
  await home.scan([root, `drive:${folder}`]);
}

const songs = async () => (await home.find({ includeMissing: true })).filter(({ title }) => !(title in PUT));
const historyOf = (id, caller = OWNER) => trackHistory(home.library, caller, id);
const stateOf = async (id) => (await loadTracks(home.library.store, [id])).get(id);

/** Scans a file, and edits, rates, plays and lists its track. */
async function cherish(kind, name, bytes) {
  const remove = await PUT[kind](name, bytes);
  await home.scan();
  const [{ id, title }] = await songs();
  await home.edit(title, { genre: 'Mine' });
  await rateTracks(home.library, OWNER, [id], 4);
  await recordPlays(home.library, OWNER, [{ trackId: id }]);
  const playlist = await createPlaylist(home.library, OWNER, { name: 'Mine', trackIds: [id] });
  const expectAt = async (ending) => {
    const location = expect.stringMatching(new RegExp(`${ending}$`));
    expect(await songs()).toMatchObject([
      { id, location, status: 'present', genre: 'Mine', rating: 4, playCount: 1 },
    ]);
    const { entries } = (await loadPlaylists(home.library.store, [playlist.id])).get(playlist.id);
    expect(entries).toMatchObject([{ trackId: id }]);
  };
  return { id, remove, expectAt };
}

async function expectAtRest() {
  const position = await lastPosition(home.library.store);
  expect(Object.keys(await home.scan())).toEqual(['unchanged']);
  expect(await lastPosition(home.library.store)).toBe(position);
}

async function deviceContentOf(id) {
  const track = await stateOf(id);
  return wantedTrackOf(track, track.content, 'copy', null, { audioFolder: [], folderDepth: 0 }).content;
}

describeOnBothDatabases('a song outlives its file', (database) => {
  beforeEach(async () => start({ DATABASE_URL: await database.newUrl() }));

  describe.each([
    ['uploaded again', 'Drive', 'Drive', MP3, MP3],
    ['upgraded', 'disk', 'disk', MP3, FLAC],
    ['taken to Drive untagged', 'disk', 'Drive', UNTAGGED, UNTAGGED],
    ['taken to a disk untagged', 'Drive', 'disk', UNTAGGED, UNTAGGED],
  ])('that is %s', (_, from, to, before, after) => {
    const name = after === FLAC ? '01 Tide.flac' : 'new.mp3';

    test.each(['in one scan', 'after it went missing', 'after its copy was scanned'])('%s', async (order) => {
      const { id, remove, expectAt } = await cherish(from, 'old.mp3', before);
      const onDevice = await deviceContentOf(id);
      const add = () => PUT[to](name, after);
      const [first, second] = order.includes('copy') ? [add, remove] : [remove, add];
      await first();
      if (order !== 'in one scan') await home.scan();
      await second();

      expect(await home.scan()).toEqual({ moved: 1, unchanged: expect.any(Number) });
      await expectAt(name);
      const types = (await historyOf(id)).map(({ type }) => type);
      expect(types.includes('CopiesMerged')).toBe(order.includes('copy'));
      expect((await deviceContentOf(id)) === onDevice).toBe(before === after);
      await expectAtRest();
      if (to === 'Drive') expect(await verifyLibrary(home.library, OWNER)).toMatchObject({ ok: true });
    });
  });

  test('an upload of the same bytes costs no download, and the old file steals nothing when it is restored', async () => {
    const { id, remove, expectAt } = await cherish('Drive', 'old.mp3', MP3);
    await remove();
    const upload = await PUT.Drive('new.mp3', MP3);
    google.requests.clear();
    await home.scan();
    expect(google.requests.all('files.download')).toEqual([]);
    await expectAt('new.mp3');

    google.drive.restore(remove.id);
    expect(await home.scan()).toEqual({ added: 1, unchanged: 3 });
    expect((await songs()).find(({ rating }) => rating)).toMatchObject({ id, driveId: upload.id });
    await expectAtRest();
    await remove();
    await home.scan();
    await expectAt('new.mp3');
  });

  test.each(['a merged copy', 'a new file'])(
    'a trashed file stays restorable when %s replaces it',
    async (heir) => {
      const { id, expectAt } = await cherish('disk', 'old.mp3', MP3);
      if (heir === 'a merged copy') {
        await PUT.disk('new.flac', FLAC);
        await home.scan();
        await merge(home.library, OWNER, id, [(await songs()).find((song) => song.id !== id).id]);
      }
      await trashTrack(home.library, OWNER, id);
      if (heir === 'a new file') await PUT.disk('new.flac', FLAC);
      await home.scan();
      await expectAt('new.flac');
      const old = { id, location: join(root, 'old.mp3') };
      expect(await listTrash(home.library, OWNER)).toMatchObject([{ ...old, restorable: true }]);

      const current = { id, location: join(root, 'new.flac') };
      await trashTrack(home.library, OWNER, id);
      expect(await listTrash(home.library, OWNER)).toMatchObject([current, old]);
      expect(await restoreTrack(home.library, OWNER, id)).toMatchObject(current);
      expect(await restoreTrack(home.library, OWNER, id)).toMatchObject(old);
      expect(await listTrash(home.library, OWNER)).toEqual([]);
      await expect(restoreTrack(home.library, OWNER, id)).rejects.toThrow('not in the trash');
      expect(await home.scan()).toEqual({ added: 1, unchanged: 3 });
      expect((await songs()).filter(({ rating }) => rating)).toMatchObject([current]);
    },
  );

  test('two candidates are offered, to those who reach them, and a merge takes one', async () => {
    const { id, remove } = await cherish('disk', 'old.mp3', MP3);
    await Promise.all([remove(), PUT.Drive('a.flac', FLAC), PUT.Drive('b.flac', FLAC)]);
    expect(await home.scan()).toEqual({ added: 2, missing: 1, unchanged: 2 });
    await expectAtRest();
    const { items } = await listSuccessors(home.library, OWNER);
    expect(items).toMatchObject([
      { track: { id }, successors: [{ match: 'same-names' }, { match: 'same-names' }] },
    ]);
    expect(await countUnclearSongs(home.library.store)).toBe(1);
    for (const title of Object.keys(PUT)) {
      const sourceIds = [(await home.titled(title)).sourceId];
      const editor = await addUser(home.library, OWNER, {
        name: title,
        role: 'editor',
        password: 'long enough',
        sourceIds,
      });
      expect(await listSuccessors(home.library, editor)).toEqual({ items: [], total: 0 });
    }

    const { track: chosen } = items[0].successors[0];
    const { track } = await merge(home.library, OWNER, id, [chosen.id]);
    expect(track).toMatchObject({ id, driveId: chosen.driveId, rating: 4 });
    expect(await countUnclearSongs(home.library.store)).toBe(0);
    await expectAtRest();
  });
});

describe('what continues a song', () => {
  beforeEach(() => start());

  test.each([
    ['another recording', makeAudio({ tags: TAGS, seed: 5, seconds: 20 })],
    [
      'its recording on another album',
      makeAudio({ tags: { ...TAGS, album: 'Hits', trackNumber: 7 }, seed: 1 }),
    ],
  ])('is not %s', async (_, bytes) => {
    const { remove } = await cherish('disk', 'old.mp3', MP3);
    await PUT.disk('new.mp3', bytes);
    await remove();
    expect(await home.scan()).toEqual({ added: 1, missing: 1, unchanged: 2 });
  });

  test('is not an untagged file of the same size with other audio', async () => {
    const { remove } = await cherish('Drive', 'old.mp3', UNTAGGED);
    await Promise.all([remove(), PUT.disk('new.mp3', makeAudio({ seed: 4 }))]);
    expect(await home.scan()).toEqual({ added: 1, missing: 1, unchanged: 2 });
  });

  test('is the file of a copy that was merged into it', async () => {
    const { id, remove, expectAt } = await cherish('disk', 'old.mp3', MP3);
    await PUT.Drive('new.mp3', UNTAGGED);
    await home.scan();
    await merge(home.library, OWNER, id, [(await home.titled('new')).id]);
    await remove();
    expect(await home.scan()).toEqual({ moved: 1, unchanged: 3 });
    await expectAt('new.mp3');
    await expectAtRest();
  });

  test('is its copy when it is trashed, and the trashed file can still be restored', async () => {
    const { id, expectAt } = await cherish('disk', 'old.mp3', MP3);
    await PUT.disk('new.flac', FLAC);
    await home.scan();
    await trashTrack(home.library, OWNER, id);
    expect(await home.scan()).toEqual({ moved: 1, unchanged: 3 });
    expect(await listTrash(home.library, OWNER)).toMatchObject([
      { location: join(root, 'old.mp3'), restorable: true },
    ]);
    await restoreTrack(home.library, OWNER, id);
    expect(await home.scan()).toEqual({ unchanged: 4 });
    await expectAt('new.flac');
  });

  test('is not an older copy that a member lacks, so their file comes back with their rating', async () => {
    await PUT.Drive('old.mp3', MP3);
    await home.scan();
    const remove = await PUT.disk('new.mp3', MP3);
    await home.scan();
    const { id, sourceId } = (await songs()).find(({ driveId }) => driveId === null);
    const account = { name: 'child', role: 'listener', password: 'long enough', sourceIds: [sourceId] };
    const child = await addUser(home.library, OWNER, account);
    await rateTracks(home.library, child, [id], 5);
    await remove();
    expect(await home.scan()).toEqual({ missing: 1, unchanged: 3 });
    expect(await countUnclearSongs(home.library.store)).toBe(1);
    await PUT.disk('new.mp3', MP3);
    await home.scan();
    expect(await home.find({ query: 'Tide' }, child)).toMatchObject([{ id, rating: 5 }]);
  });

  test('shows a member of the new source nothing of the old one', async () => {
    const { id, remove } = await cherish('disk', 'secret.mp3', UNTAGGED);
    const data = { file: { location: join(root, 'secret.mp3') }, guesses: {} };
    await home.library.store.write((tx) =>
      changeTracks(tx, newBatch('scanner'), [id], () => [{ type: 'TrackImported', data }]),
    );
    await removeSource(home.library, OWNER, (await stateOf(id)).place.sourceId);
    await home.scan([root]);
    await remove();
    await home.scan();
    await PUT.Drive('new.mp3', UNTAGGED);
    await home.scan();
    const member = async (title) => {
      const sourceIds = [(await home.titled(title)).sourceId];
      return addUser(home.library, OWNER, {
        name: title,
        role: 'listener',
        password: 'long enough',
        sourceIds,
      });
    };
    const history = JSON.stringify(await historyOf(id, await member('Drive')));
    expect([history.includes('new.mp3'), history.includes('secret')]).toEqual([true, false]);
    expect(await historyOf(id)).toContainEqual(expect.objectContaining({ type: 'TrackImported', data }));
    await expect(historyOf(id, await member('disk'))).rejects.toMatchObject({ kind: 'not-found' });
  });
});
