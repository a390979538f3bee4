import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { jest } from '@jest/globals';
import { deviceConcerns, OWNER_ID } from '@ledgerline/domain';
import { createPlaylist, deletePlaylist, eventsSeenBy, undoBatch } from '@ledgerline/library';
import { DeviceFolder, drawCover, readDiskFacts } from '@ledgerline/media';
import {
  claimSharedTask,
  eventsAfter,
  insertUser,
  loadDeviceSync,
  rebuildReadModels,
  verifyReadModels,
} from '@ledgerline/store';
import {
  describeOnBothDatabases,
  describeWith,
  folderStamp,
  GatedFfmpeg,
  makeAudio,
  SmallDisks,
  startGoogleStandIn,
  tempFolder,
  TestProcess,
  visibleFiles,
  waitFor,
  writeAudio,
} from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { savePreset } from '../encoding/change-presets';
import { saveProfile } from '../encoding/change-targets';
import { resolveEncodings } from '../encoding/resolve-encodings';
import { renamePreset } from '../rename-preset';
import { embeddedCoverAt } from '../transcoding/carried-cover';
import { addDevice, changeDevice, removeDevice } from './change-devices';
import { previewDeviceSync } from './preview-sync';
import { helpWithTransfers } from './share-transfers';
import { syncDevice } from './sync-device';
import { cancelDeviceSync, getDevice, listDevices, markSyncWaiting, requestDeviceSync } from './sync-state';

let home: TestLibrary;
let music: string;
let stick: string;
let ffmpeg: GatedFfmpeg;

const song = (file, tags = {}, options = {}) =>
  writeAudio(join(music, file), {
    seed: readdirSync(music).length,
    tags: { title: file.split('.')[0], artist: 'Band', album: 'Album', ...tags },
    ...options,
  });
const add = (settings = {}) => addDevice(home.library, OWNER, { name: 'car', path: stick, ...settings });
const change = (settings) => changeDevice(home.library, OWNER, 'car', settings);
const notZero = (counts) => Object.fromEntries(Object.entries(counts).filter(([, count]) => count !== 0));
const sync = async () => {
  const { counts, error } = await syncDevice(home.library, 'car');
  return { ...notZero(counts), ...(error && { error }) };
};
const playlist = async (name, titles) => {
  const trackIds = await Promise.all(titles.map(async (title) => (await home.titled(title)).id));
  return createPlaylist(home.library, OWNER, { name, trackIds });
};
const linesOf = (path) =>
  readFileSync(join(stick, path), 'utf8')
    .split(/\r?\n/)
    .filter((line) => /^[^#]/.test(line));

async function start(env = {}) {
  [music, stick, ffmpeg] = [tempFolder(), tempFolder(), new GatedFfmpeg()];
  home = await TestLibrary.open({ LEDGERLINE_FFMPEG: ffmpeg.path, ...env });
}

/** Scans MP3 files of those titles, and adds the device. */
async function startWith(titles, settings = { pattern: '%tt' }, env = {}) {
  await start(env);
  for (const title of titles) await song(`${title}.mp3`);
  await home.scan([music]);
  return add(settings);
}

async function expectSettled() {
  const [stamp, starts] = [folderStamp(stick), ffmpeg.starts()];
  expect(Object.keys(await sync())).toEqual(['skipped']);
  expect([folderStamp(stick), ffmpeg.starts()]).toEqual([stamp, starts]);
}

afterEach(() => {
  jest.restoreAllMocks();
  return home.library.close();
});

describeOnBothDatabases('a device', (database) => {
  test('follows additions, edits, a new pattern and a narrower selection, and its events replay', async () => {
    const device = await startWith(['One', 'Two'], {}, { DATABASE_URL: await database.newUrl() });
    const { store } = home.library;
    const empty = folderStamp(stick);
    expect(await previewDeviceSync(home.library, OWNER, 'CAR')).toMatchObject({
      copied: 2,
      fits: true,
      bytesToWrite: statSync(join(music, 'One.mp3')).size * 2,
    });
    expect(folderStamp(stick)).toEqual(empty);
    expect(await sync()).toEqual({ copied: 2 });
    expect(visibleFiles(stick)).toEqual(['Band/Album/One.mp3', 'Band/Album/Two.mp3']);

    await home.edit('One', { album: 'Other', trackNumber: 3, discNumber: 2 });
    await home.edit('Two', { genre: 'Folk' });
    expect(await sync()).toEqual({ retagged: 2 });
    expect(visibleFiles(stick)).toEqual(['Band/Album/Two.mp3', 'Band/Other/02.03 - One.mp3']);
    expect((await readDiskFacts(join(stick, 'Band/Album/Two.mp3'))).tags.genre).toBe('Folk');

    writeFileSync(join(stick, 'Band/Album/notes.txt'), 'mine');
    await change({ pattern: '%aA/%tN %tt 100%% %zz', query: 'title:one' });
    expect(await sync()).toEqual({ renamed: 1, removed: 1 });
    expect(readdirSync(join(stick, 'Band'))).toEqual(['03 One 100% %zz.mp3', 'Album']);
    expect(readdirSync(join(stick, 'Band/Album'))).toEqual(['notes.txt']);
    await expectSettled();
    expect(ffmpeg.starts()).toBe(0);

    await removeDevice(home.library, OWNER, 'car');
    expect(await listDevices(home.library, OWNER)).toEqual([]);
    expect((await add({ pattern: '%aA/%tN %tt 100%% %zz', query: 'one' })).id).toBe(device.id);
    await rebuildReadModels(store);
    expect(await verifyReadModels(store)).toMatchObject({ ok: true });
    await expectSettled();

    const events = (await eventsAfter(store, 0, 100)).filter(({ type }) => type.startsWith('Device'));
    const seenBy = async (role) =>
      (await eventsSeenBy(store, { id: OWNER_ID, name: role, role }, events)).length;
    expect(await Promise.all(['listener', 'editor', 'admin'].map(seenBy))).toEqual([0, 0, 4]);
    await expect(undoBatch(home.library, OWNER, events[1].batch)).rejects.toThrow(/Nothing was undone/);
  });

  test('takes the files that a helper made, and makes the one that a dead helper claimed', async () => {
    const { id } = await startWith(
      ['One', 'Two', 'Three'],
      { pattern: '%tt' },
      { DATABASE_URL: await database.newUrl() },
    );
    const { store } = home.library;
    const recruit = async () => {
      const run = { work: `device:${id}`, runId: (await loadDeviceSync(store, id)).runId };
      await store.write((tx) => claimSharedTask(tx, run, 'a lease that nobody holds'));
      await helpWithTransfers(home.library, id, {}, new AbortController().signal);
      expect(readdirSync(join(stick, '.ledgerline', `${id}.parts`))).toHaveLength(2);
      expect(visibleFiles(stick)).toEqual([]);
    };
    expect(await syncDevice(home.library, 'car', { lanes: 1, recruit })).toMatchObject({
      state: 'done',
      counts: { copied: 3 },
    });
    expect(visibleFiles(stick)).toEqual(['One.mp3', 'Three.mp3', 'Two.mp3']);
  });
});

test('names that FAT refuses are made legal and distinct, also in playlists', async () => {
  await start();
  const titles = ['Why?', 'Why*', 'Act 1: Dawn', 'Intro', 'INTRO', 'x'.repeat(300)];
  for (const [index, title] of titles.entries()) await song(`${index}.mp3`, { title, album: 'Vol. 2.' });
  await home.scan([music]);
  await playlist('Road: trip', titles);
  await add({ filesystem: 'fat', pattern: '%at/%tt', playlists: ['road: TRIP'] });
  expect(await sync()).toEqual({ copied: 6, playlists: 1 });
  const names = ['Why_', 'Why_ (2)', 'Act 1_ Dawn', 'Intro', 'INTRO (2)', 'x'.repeat(251)].map(
    (name) => `Vol. 2/${name}.mp3`,
  );
  expect(linesOf('Road_ trip.m3u')).toEqual(names);
  expect(visibleFiles(stick)).toEqual(['Road_ trip.m3u', ...names].sort());
  await expectSettled();
});

test("a player's description decides the folders, the playlists and what is copied", async () => {
  await start();
  await song('One.flac', { trackNumber: 1 });
  await home.scan([music]);
  const list = await playlist('Mix', ['One']);
  mkdirSync(join(stick, 'Music'));
  writeFileSync(
    join(stick, '.is_audio_player'),
    'audio_folders=MUSIC/\nfolder_depth=1\noutput_formats=audio/mpeg,audio/flac\nplaylist_formats=audio/x-mpegurl\nplaylist_path=LISTS/%File',
  );
  await add({ playlists: ['Mix'] });
  expect(await sync()).toEqual({ copied: 1, playlists: 1 });
  expect(linesOf('LISTS/Mix.m3u')).toEqual(['..\\Music\\Band - Album\\01 - One.flac']);

  await deletePlaylist(home.library, OWNER, list.id);
  await expect(sync()).rejects.toThrow(/A playlist was deleted/);
  await change({ playlists: [], query: 'nothing' });
  expect(await sync()).toEqual({ removed: 1 });
  expect(readdirSync(stick)).toEqual(['.is_audio_player', '.ledgerline', 'LISTS', 'Music']);
});

test("duplicates are skipped, and other people's files are neither overwritten nor removed", async () => {
  await startWith(['One', 'Two', 'Three']);
  await song('Again.mp3', { title: 'Three' });
  await song('Longer.mp3', { title: 'Three' }, { seconds: 5 });
  await home.scan();
  await writeAudio(join(stick, 'theirs.mp3'), { tags: { title: 'Two', artist: 'Band', album: 'Album' } });
  writeFileSync(join(stick, 'ONE.mp3'), 'theirs');
  await playlist('Mix', ['Two', 'One']);
  await change({ query: '', playlists: ['Mix'] });
  expect(await sync()).toEqual({ copied: 3, skipped: 2, playlists: 1 });
  expect(linesOf('Mix.m3u')).toEqual(['theirs.mp3', 'One (2).mp3']);
  await expectSettled();

  writeFileSync(join(stick, 'Three.mp3'), 'replaced by hand');
  await change({ query: 'nothing', playlists: [] });
  expect(await sync()).toEqual({ removed: 2 });
  expect(visibleFiles(stick)).toEqual(['ONE.mp3', 'Three.mp3', 'theirs.mp3']);
});

test('each edition arrives in a folder of its own, and a copy in another format does not', async () => {
  await startWith([]);
  await song('First.mp3', { title: 'One', trackNumber: 1, year: 1993 });
  await home.scan();
  await change({ pattern: '%at/%tt' });
  await sync();
  mkdirSync(join(music, 'lossless'));
  for (const [folder, year] of [
    ['later', 2000],
    ['copy', 1993],
  ]) {
    mkdirSync(join(music, folder));
    await song(`${folder}/1.mp3`, { title: 'One', trackNumber: 1, year });
  }
  await song('lossless/1.flac', { title: 'One', trackNumber: 1, year: 1993 });
  await home.scan();

  expect(await sync()).toEqual({ copied: 2, skipped: 2 });
  expect(visibleFiles(stick)).toEqual(['Album (2)/One.mp3', 'Album (2000)/One.mp3', 'Album/One.mp3']);
  await expectSettled();
});

test("a device follows its user's ratings until another admin changes the selection, or takes it over", async () => {
  await startWith(['One'], { query: 'rating:4..5' });
  const second = { id: 'second', name: 'Second', role: 'admin' };
  await home.library.store.write((tx) => insertUser(tx, second, ''));
  const changeAsSecond = (settings) => changeDevice(home.library, second, 'car', settings);
  const mix = await playlist('Private', ['One']);
  const theirs = await createPlaylist(home.library, second, { name: 'Theirs' });

  expect(await changeAsSecond({ name: 'Car', query: 'rating:4..5', playlists: [] })).toMatchObject({
    user: 'owner',
  });
  expect(await changeAsSecond({ query: 'rating:5', userId: OWNER_ID })).toMatchObject({ user: 'owner' });
  await expect(changeAsSecond({ playlists: [mix.id], userId: OWNER_ID })).rejects.toMatchObject({
    kind: 'not-found',
  });
  await expect(changeAsSecond({ playlists: [theirs.id], userId: OWNER_ID })).rejects.toThrow('not shared');
  await expect(change({ userId: second.id })).rejects.toThrow('only yours');
  expect(await changeAsSecond({ query: 'rating:3' })).toMatchObject({ user: 'Second' });
  expect(await change({ userId: OWNER_ID })).toMatchObject({ user: 'owner', query: 'rating:3' });
});

test('an automatic sync that would remove most tracks waits for a person, each time', async () => {
  const device = await startWith(['One', 'Two', 'Three'], { pattern: '%tt', auto: true });
  const { library } = home;
  const automatically = async (query) => {
    await change({ query });
    return syncDevice(library, 'car', { unattended: true });
  };
  await sync();
  expect(await automatically('-title:one')).toMatchObject({ state: 'done', counts: { removed: 1 } });
  for (let round = 0; round < 2; round++) {
    await automatically('');
    const held = await automatically('title:one');
    expect(deviceConcerns(device, held)).toMatchObject([
      { kind: 'device-held', detail: expect.stringContaining('2 of the 3') },
    ]);
    // As when it is plugged in again.
    await markSyncWaiting(library.store, 'car');
    expect(await automatically('title:one')).toMatchObject({ state: 'held' });
    expect(visibleFiles(stick)).toHaveLength(3);

    await requestDeviceSync(library, OWNER, 'car');
    expect(await automatically('title:one')).toMatchObject({ state: 'done', counts: { removed: 2 } });
  }
});

test("profiles and devices follow a preset's new name, and another encoder's namesake is left alone", async () => {
  await start();
  const { library } = home;
  for (const element of ['mp3', 'opus']) {
    await savePreset(library, OWNER, element, 'small', { settings: { bitrate: '48' } });
    await saveProfile(library, OWNER, 'ours', {
      name: element,
      profile: element,
      overrides: ['audio::preset=small'],
    });
  }
  await add({ profile: 'id3mux:lamemp3enc+small' });
  const before = await resolveEncodings(library, 'ours');

  await renamePreset(library, OWNER, 'mp3', 'small', 'tiny');
  expect(await resolveEncodings(library, 'ours')).toEqual(before);
  expect((await getDevice(library, OWNER, 'car')).profile).toBe('id3mux:lamemp3enc+tiny');
});

test("a cover that is added, changed or removed in the album's folder arrives, and a touched one writes nothing", async () => {
  await startWith(['One']);
  await sync();
  const image = join(music, 'cover.png');
  const held = async () => (await embeddedCoverAt(join(stick, 'One.mp3')))?.bytes;
  const seen = [];
  for (const red of [0, 255]) {
    writeFileSync(image, drawCover([red, 90, 200], 16));
    expect(await sync()).toEqual({ retagged: 1 });
    seen.push(await held());
  }
  expect(seen[1]).not.toEqual(seen[0]);
  writeFileSync(image, readFileSync(image));
  await expectSettled();

  renameSync(music, `${music}-away`);
  await expectSettled();
  renameSync(`${music}-away`, music);
  rmSync(image);
  expect(await sync()).toEqual({ retagged: 1 });
  expect(await held()).toBeUndefined();
  await expectSettled();
});

test('a cover that is changed inside a file of the same size arrives', async () => {
  await start();
  await song('One.mp3', {}, { coverBytes: 500 });
  await home.scan([music]);
  await add({ pattern: '%tt' });
  await sync();
  const [source, copy] = [join(music, 'One.mp3'), join(stick, 'One.mp3')];
  const bytes = readFileSync(source);
  bytes[bytes.indexOf((await embeddedCoverAt(source)).bytes) + 400] ^= 1;
  writeFileSync(source, bytes);
  expect(await sync()).toEqual({ retagged: 1 });
  expect(await embeddedCoverAt(copy)).toEqual(await embeddedCoverAt(source));
  await expectSettled();
});

test('a file that was deleted or cut short is written again', async () => {
  await startWith(['One', 'Two']);
  await sync();
  rmSync(join(stick, 'One.mp3'));
  truncateSync(join(stick, 'Two.mp3'), 100);
  expect(await sync()).toEqual({ copied: 2 });
  expect(readFileSync(join(stick, 'Two.mp3'))).toEqual(readFileSync(join(music, 'Two.mp3')));
});

test('neither a manifest nor a link leads outside the device', async () => {
  const { id } = await startWith(['One'], {});
  const outside = tempFolder();
  writeFileSync(join(outside, 'kept.mp3'), 'kept');
  symlinkSync(outside, join(stick, 'Band'));
  for (const path of [
    join('..', outside.slice(dirname(outside).length), 'kept.mp3'),
    join(outside, 'kept.mp3'),
    'Band/kept.mp3',
  ]) {
    const entry = { kind: 'track', id: 'x', path, size: 4, content: 'c', tags: '' };
    appendFileSync(join(stick, '.ledgerline', `${id}.jsonl`), `${JSON.stringify(entry)}\n`);
  }
  const { counts, problems } = await syncDevice(home.library, 'car');
  expect([notZero(counts), problems]).toEqual([
    { copied: 1 },
    [expect.objectContaining({ message: expect.stringMatching(/not valid.*: 2/) })],
  ]);
  expect(readdirSync(outside)).toEqual(['kept.mp3']);
  expect(existsSync(join(stick, 'Band (2)/Album/One.mp3'))).toBe(true);
});

test('an absent device and an empty mount point are not written to, until someone names the folder', async () => {
  await startWith(['One']);
  rmSync(stick, { recursive: true });
  await expect(sync()).rejects.toThrow(/is not at .* Plug it in/);
  expect(existsSync(stick)).toBe(false);
  mkdirSync(stick);
  await expect(sync()).rejects.toThrow(/is not at/);
  await change({ pattern: '%tN' });
  expect(readdirSync(stick)).toEqual([]);
  expect(await getDevice(home.library, OWNER, 'car')).toMatchObject({ connected: false, freeBytes: null });
  await change({ path: stick });
  expect(await sync()).toEqual({ copied: 1 });
});

test('bad settings are refused, and leave the folder untouched', async () => {
  await startWith(['One']);
  const path = tempFolder();
  const refusals = [
    [{ name: 'CAR' }, /already is a device/],
    [{ path: stick }, /is the device "car" already/],
    [{ path: join(path, 'absent') }, /does not exist/],
    [{ path: 'relative' }, /not an absolute path/],
    [{ path: music }, /overlaps the source/],
    [{ path: dirname(music) }, /overlaps the source/],
    [{ profile: 'nonsense' }, /nonsense/],
    [{ query: 'year:soon' }, /soon/],
    [{ playlists: ['None'] }, /no playlist "None"/],
  ];
  for (const [settings, message] of refusals)
    await expect(add({ name: 'other', path, ...settings })).rejects.toThrow(message);
  expect(readdirSync(path)).toEqual([]);
});

test('tracks of a source that is offline stay, and one that is really gone is removed', async () => {
  await startWith(['One', 'Two']);
  await sync();
  await song('New.mp3');
  await home.scan();
  renameSync(music, `${music}.away`);
  await home.scan();
  await home.edit('One', { year: 1999 });
  expect(await sync()).toEqual({
    retagged: 1,
    skipped: 1,
    failed: 1,
    error: expect.stringMatching(/could not be reached/),
  });
  expect(visibleFiles(stick)).toEqual(['One.mp3', 'Two.mp3']);

  renameSync(`${music}.away`, music);
  rmSync(join(music, 'Two.mp3'));
  await home.scan();
  expect(await sync()).toEqual({ copied: 1, skipped: 1, removed: 1 });
});

test('tracks come from Drive too', async () => {
  const google = await startGoogleStandIn({ retryBaseMs: 1 });
  await start(google.env);
  const [root, bytes] = [google.drive.addFolder('Music'), makeAudio({ tags: { title: 'Far' } })];
  google.drive.addFile('Far.mp3', root, bytes);
  await home.scan([`drive:${root}`]);
  await add({ pattern: '%tt' });
  expect(await sync()).toEqual({ copied: 1 });
  expect(readFileSync(join(stick, 'Far.mp3'))).toEqual(bytes);
  await google.close();
});

test.each(['addToManifest', 'moveTo', 'remove', 'replaceManifest'])(
  'a sync that loses the device at %s is finished by the next',
  async (step) => {
    await startWith(['One', 'Two']);
    await sync();
    await home.edit('One', { title: 'Uno' });
    await home.edit('Two', { year: 1999 });
    jest.spyOn(DeviceFolder.prototype, step).mockImplementationOnce(() => {
      renameSync(stick, `${stick}.away`);
      mkdirSync(stick);
      return Promise.reject(Object.assign(new Error('gone'), { code: 'EIO', syscall: 'write' }));
    });
    expect((await sync()).error).toMatch(/is not at|Cannot use/);
    expect(readdirSync(stick)).toEqual([]);
    renameSync(`${stick}.away`, stick);
    await sync();
    expect(visibleFiles(stick)).toEqual(['Two.mp3', 'Uno.mp3']);
    expect((await readDiskFacts(join(stick, 'Two.mp3'))).tags.year).toBe(1999);
    await expectSettled();
  },
);

describeWith('mounts', 'on a small disk', () => {
  test('a full cache is named as the cause, and the sync stays due', async () => {
    const data = tempFolder();
    const disks = await SmallDisks.mount([data]);
    const env = {
      LEDGERLINE_DATA: disks.outside(data),
      DATABASE_URL: `file:${join(tempFolder(), 'library.db')}`,
    };
    await startWith(['One'], { pattern: '%tt' }, env);
    await sync();
    await home.edit('One', { year: 1999 });
    await disks.fill(data);
    await expect(sync()).rejects.toThrow(/cache: its disk is full/);
    expect((await getDevice(home.library, OWNER, 'car')).sync).toMatchObject({
      state: 'waiting',
      problems: [],
    });
    await disks.free(data);
    expect(await sync()).toEqual({ retagged: 1 });
    await disks.unmount();
  });
});

describeWith('ffmpeg', 'transcoding', () => {
  test('tags and covers arrive, a bad file stops no other, and an edit is not encoded again', async () => {
    await start();
    await song('Covered.flac', { year: 2001 }, { coverBytes: 500 });
    await song('Bare.flac');
    await song('Bad.flac');
    await home.scan([music]);
    writeFileSync(join(music, 'Bad.flac'), 'not audio');
    await add({ profile: 'mp3', pattern: '%tt' });
    expect(await sync()).toEqual({ transcoded: 2, failed: 1 });
    expect((await getDevice(home.library, OWNER, 'car')).sync).toMatchObject({
      state: 'done',
      done: 3,
      problems: [{ path: 'Bad.mp3' }],
    });
    expect((await readDiskFacts(join(stick, 'Bare.mp3'))).audio).toMatchObject({
      codec: 'mp3',
      hasCover: false,
    });

    await change({ query: '-title:bad' });
    await home.edit('Covered', { title: 'Edited' });
    const starts = ffmpeg.starts();
    expect(await sync()).toEqual({ retagged: 1, skipped: 1 });
    expect(ffmpeg.starts()).toBe(starts);
    expect(await readDiskFacts(join(stick, 'Edited.mp3'))).toMatchObject({
      tags: { title: 'Edited', artist: 'Band', year: 2001 },
      audio: { codec: 'mp3', hasCover: true },
    });

    await change({ profile: 'flac' });
    expect(await sync()).toEqual({ copied: 2 });
    expect(visibleFiles(stick)).toEqual(['Bare.flac', 'Edited.flac']);
  });

  test('a second sync waits for the first, which can be cancelled', async () => {
    await startWith(['Quick']);
    await song('Slow.flac');
    await home.scan();
    ffmpeg.hold('Slow.flac');
    const first = sync();
    await waitFor(
      () => ffmpeg.starts('Slow.flac') && existsSync(join(stick, 'Quick.mp3')),
      'the batch to begin',
    );
    const onWait = jest.fn();
    const second = syncDevice(home.library, 'car', { onWait });
    await waitFor(() => onWait.mock.calls.length, 'the second sync to wait');
    await cancelDeviceSync(home.library, OWNER, 'car');
    expect(await first).toEqual({ copied: 1, error: expect.stringMatching(/was cancelled/) });
    ffmpeg.release();
    expect((await second).counts).toMatchObject({ transcoded: 1, skipped: 1 });
  });

  test('a missing encoder is named before anything is changed', async () => {
    await startWith(['One']);
    await sync();
    await change({ profile: 'opus' });
    writeFileSync(ffmpeg.path, '#!/bin/sh\n');
    await expect(sync()).rejects.toThrow(/lacks the encoder libopus/);
    expect(visibleFiles(stick)).toEqual(['One.mp3']);
  });
});

describeWith(['mounts', 'ffmpeg'], 'transcoding to a small disk', () => {
  test('a full device keeps only whole files, and is finished once it has room', async () => {
    await start();
    const script = 'mount -t tmpfs -o size=400k none "$0" && echo mounted && exec sleep 600';
    const holder = new TestProcess('unshare', ['-rm', 'sh', '-c', script, stick]);
    await holder.printed(/mounted/);
    stick = `/proc/${holder.pid}/root${stick}`;
    // The estimate leaves covers out, so the second file meets a full disk.
    for (const title of ['One', 'Two']) await song(`${title}.flac`, {}, { coverBytes: 120_000 });
    await home.scan([music]);
    await add({ pattern: '%tt' });
    writeFileSync(join(stick, 'filler'), Buffer.alloc(395_000));
    await expect(sync()).rejects.toThrow(/free, and the sync needs about/);

    truncateSync(join(stick, 'filler'), 220_000);
    expect(await syncDevice(home.library, 'car', { lanes: 1 })).toMatchObject({
      state: 'failed',
      counts: { transcoded: 1, failed: 1 },
      error: expect.stringMatching(/is full/),
    });
    expect(visibleFiles(stick)).toEqual(['One.mp3', 'filler']);
    expect(readdirSync(join(stick, '.ledgerline'))).toHaveLength(1);
    rmSync(join(stick, 'filler'));
    expect(await sync()).toEqual({ transcoded: 1, skipped: 1 });
    await expectSettled();
    await holder.kill();
  });
});
