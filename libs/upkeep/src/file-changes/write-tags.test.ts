import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { actorOf, decideTagsWritten, newBatch, sourceStream } from '@ledgerline/domain';
import { changeTracks, editTrack, undoBatch } from '@ledgerline/library';
import { readFileFacts } from '@ledgerline/media';
import { addSource } from '@ledgerline/sources';
import { appendEvents, lastPosition, loadSources, loadTracks } from '@ledgerline/store';
import { makeAudio, memorySource, startGoogleStandIn, tempFolder, writeAudio } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { writeTags } from './write-tags';

let home: TestLibrary;
let root;
let one;
const write = (options = {}) => writeTags(home.library, OWNER, options);
const tagsIn = async (path) => ({
  ...(await readFileFacts(memorySource(readFileSync(path)), '')).tags,
  durationMs: undefined,
});
const refusals = async () => (await write()).files.map(({ refusal }) => refusal);

async function markReadOnly(folder) {
  const source = (await loadSources(home.library.store)).find((known) => known.root === folder);
  const events = [{ type: 'SourceChanged', data: { ...source, readOnly: true } }];
  await home.library.store.write((tx) =>
    appendEvents(tx, newBatch(actorOf(OWNER)), [
      { stream: sourceStream(source.id), expectedVersion: 1, events },
    ]),
  );
}

beforeEach(async () => {
  [home, root] = [await TestLibrary.open(), tempFolder()];
  one = join(root, 'Band/Album/01 One.mp3');
  await writeAudio(one, { tags: { title: 'One', album: 'Tagged' }, seed: 1 });
  await writeAudio(join(root, 'Two.flac'), { tags: { title: 'Two' }, seed: 2 });
  await home.scan([root]);
});
afterEach(() => home.library.close());

test('only edits are written, and neither a scan nor a second write then finds anything to do', async () => {
  const edited = await home.edit('One', { title: 'Uno', album: '', genres: ['Rock', 'Pop'] });
  expect(await write()).toMatchObject({ written: 1, refused: 0, unchanged: 1 });
  expect(await tagsIn(one)).toEqual({ title: 'Uno', genre: 'Rock; Pop' });
  expect(await home.titled('Uno')).toEqual({ ...edited, size: readFileSync(one).length });
  expect(edited).toMatchObject({ artist: 'Band', trackNumber: 1, album: null });

  const position = await lastPosition(home.library.store);
  expect(await home.scan([], { reread: true })).toEqual({ unchanged: 2 });
  expect(await write()).toMatchObject({ written: 0, unchanged: 2 });
  expect(await lastPosition(home.library.store)).toBe(position);
});

test('a dry run lists the changes of the matching tracks, and changes nothing', async () => {
  const { id } = await home.edit('One', { album: 'New' });
  await home.edit('Two', { year: 1999 });
  expect(await write({ query: 'album:new', dryRun: true })).toEqual({
    ...{ dryRun: true, written: 1, refused: 0, unchanged: 0 },
    files: [
      { trackId: id, location: one, changes: [{ field: 'album', from: 'Tagged', to: 'New' }], refusal: null },
    ],
  });
  expect((await tagsIn(one)).album).toBe('Tagged');
});

test('an edit that was written can be undone, and written back', async () => {
  const { batch } = await editTrack(home.library, OWNER, (await home.titled('One')).id, {
    title: 'Uno',
  });
  await write();
  await undoBatch(home.library, OWNER, batch);
  await write();
  expect((await tagsIn(one)).title).toBe('One');
});

test('an edit that comes during the write stands', async () => {
  const { id } = await home.edit('One', { title: 'Later' });
  const { content } = (await loadTracks(home.library.store, [id])).get(id);
  const written = { title: 'Earlier', album: 'Undone' };
  await home.library.store.write((tx) =>
    changeTracks(tx, newBatch(actorOf(OWNER)), [id], (track) =>
      decideTagsWritten(track, written, { ...content, tags: written }),
    ),
  );
  expect((await home.titled('Later')).album).toBe('Tagged');
});

test('a file that changed since the scan is left until the next, and the others are written', async () => {
  await home.edit('One', { year: 1999 });
  await home.edit('Two', { year: 1999 });
  await writeAudio(one, { tags: { title: 'Retagged' }, seed: 1 });
  expect(new Set(await refusals())).toEqual(
    new Set(['It has changed since the last scan. Scan, and write again.', null]),
  );
  await home.scan();
  await write();
  expect(await tagsIn(one)).toEqual({ title: 'Retagged', year: 1999 });
});

test('a file that is gone is reported', async () => {
  await home.edit('One', { year: 1999 });
  rmSync(one);
  expect(await refusals()).toEqual([expect.stringMatching(/^It is not there/)]);
});

test('names that are not UTF-8 are kept', async () => {
  const [folder, name] = [Buffer.from(`${root}/caf\xe9/`, 'latin1'), Buffer.from('\xe9t\xe9.mp3', 'latin1')];
  await writeAudio(Buffer.concat([folder, name]), { tags: { title: 'Summer' }, seed: 3 });
  await home.scan();
  await home.edit('Summer', { title: 'Été' });
  expect(await refusals()).toEqual([null]);
  expect(readdirSync(folder, 'buffer').map((entry) => entry.toString('latin1'))).toEqual(['été.mp3']);
  expect((await tagsIn(Buffer.concat([folder, name]))).title).toBe('Été');
});

test('a read-only source is refused, also through a link from another', async () => {
  const archive = join(tempFolder(), 'archive');
  await writeAudio(join(archive, 'Three.mp3'), { tags: { title: 'Three' }, seed: 3 });
  mkdirSync(join(root, 'links'));
  symlinkSync(join(archive, 'Three.mp3'), join(root, 'links/Three.mp3'));
  await home.scan();
  await home.edit('Three', { year: 1999 });
  await addSource(home.library, OWNER, archive);
  await markReadOnly(archive);
  expect(await refusals()).toEqual([expect.stringContaining('"archive" is read-only')]);

  await home.edit('One', { year: 1999 });
  await markReadOnly(root);
  expect(await write()).toMatchObject({ written: 0, refused: 2 });
  expect((await tagsIn(one)).year).toBeUndefined();
});

test('Drive is refused, and is sent nothing', async () => {
  const google = await startGoogleStandIn({ retryBaseMs: 1 });
  try {
    await home.library.close();
    home = await TestLibrary.open(google.env);
    const folder = google.drive.addFolder('Music');
    google.drive.addFile('a.mp3', folder, makeAudio({ tags: { title: 'Remote' } }));
    await home.scan([`drive:${folder}`]);
    await home.edit('Remote', { year: 1999 });
    google.requests.clear();
    expect(await refusals()).toEqual([expect.stringContaining('Drive are read-only')]);
    expect(google.requests.count()).toBe(0);
  } finally {
    await google.close();
  }
});
