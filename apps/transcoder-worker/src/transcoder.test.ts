import { existsSync, renameSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import {
  addToPlaylist,
  createPlaylist,
  editTrack,
  findTracks,
  openLibrary,
  openQueue,
  rateTracks,
  readConfig,
  relayCheckpoint,
  startRelay,
} from '@ledgerline/library';
import { scanNow } from '@ledgerline/sources';
import { lastPosition } from '@ledgerline/store';
import {
  describeWith,
  GatedFfmpeg,
  startRedis,
  tempFolder,
  visibleFiles,
  waitFor,
  writeAudio,
} from '@ledgerline/testing';
import {
  addDevice,
  cancelDeviceSync,
  deferDeviceSync,
  getDevice,
  requestDeviceSync,
} from '@ledgerline/transfer';
import { OWNER } from '../../../libs/library/src/library.fixture';
import { startTranscoderWorker } from '.';

async function startHost(env) {
  const ffmpeg = new GatedFfmpeg();
  const library = await openLibrary(
    readConfig({ LEDGERLINE_RETRY_BASE_MS: '10', LEDGERLINE_FFMPEG: ffmpeg.path, ...env }),
  );
  const queue = await openQueue(library);
  const app = await startTranscoderWorker(library, queue);
  const relay = startRelay(library, queue);
  const close = async () => {
    await relay.close();
    await app.close();
    await queue.close();
    await library.close();
  };
  return { library, queue, app, ffmpeg, close };
}

const reaches = (library, state) =>
  waitFor(async () => {
    const { sync } = await getDevice(library, OWNER, 'car');
    return sync.state === state && sync;
  }, `the sync to be ${state}`);

test('an automatic device follows the library, but not while it is away or deferred', async () => {
  const [music, stick] = [tempFolder(), tempFolder()];
  const { library, close } = await startHost({ LEDGERLINE_DATA: tempFolder() });
  const holds = async (title) => {
    await waitFor(() => existsSync(join(stick, `${title}.mp3`)), title);
    await reaches(library, 'done');
    expect(visibleFiles(stick)).toEqual([`${title}.mp3`]);
  };
  await addDevice(library, OWNER, { name: 'car', path: stick, pattern: '%tt', auto: true });
  await writeAudio(join(music, 'a.mp3'), { tags: { title: 'Added' } });
  await scanNow(library, OWNER, [music]);
  await holds('Added');
  const [{ id }] = (await findTracks(library, OWNER, {}, 1)).items;

  renameSync(stick, `${stick}.away`);
  await editTrack(library, OWNER, id, { title: 'Edited' });
  renameSync(`${stick}.away`, stick);
  await holds('Edited');

  await deferDeviceSync(library, OWNER, 'car');
  await editTrack(library, OWNER, id, { title: 'Resumed' });
  // Once another device has followed the edit, this one has been passed over.
  const other = tempFolder();
  await addDevice(library, OWNER, { name: 'phone', path: other, pattern: '%tt', auto: true });
  await waitFor(() => existsSync(join(other, 'Resumed.mp3')), 'the other device');
  expect(visibleFiles(stick)).toEqual(['Edited.mp3']);
  await requestDeviceSync(library, OWNER, 'car');
  await holds('Resumed');
  await expect(cancelDeviceSync(library, OWNER, 'car')).rejects.toThrow(/none to cancel/);
  await close();
});

/** Gives the id of a song that the device ends up with. */
async function followsChanges(library, stick) {
  const music = tempFolder();
  const holds = async (...titles) => {
    const songs = () => visibleFiles(stick).filter((name) => name.endsWith('.mp3'));
    await waitFor(() => songs().join() === titles.map((title) => `${title}.mp3`).join(), titles.join());
    await reaches(library, 'done');
  };
  for (const [seed, title] of ['Listed', 'Rated'].entries())
    await writeAudio(join(music, `${title}.mp3`), { seed, tags: { title } });
  await scanNow(library, OWNER, [music]);
  const { items } = await findTracks(library, OWNER, {}, 2);
  const idOf = (title) => items.find((track) => track.title === title).id;
  const playlist = await createPlaylist(library, OWNER, { name: 'Trip' });
  const choice = { query: 'rating>=4', playlists: ['Trip'] };
  await addDevice(library, OWNER, { name: 'car', path: stick, pattern: '%tt', auto: true, ...choice });
  await holds();

  await rateTracks(library, OWNER, [idOf('Rated')], 5);
  await holds('Rated');
  await addToPlaylist(library, OWNER, playlist.id, [idOf('Listed')]);
  await holds('Listed', 'Rated');
  await editTrack(library, OWNER, idOf('Rated'), { title: 'Retitled' });
  await holds('Listed', 'Retitled');
  return idOf('Rated');
}

test('an automatic device follows a rating, a playlist change and an edit', async () => {
  const { library, close } = await startHost({ LEDGERLINE_DATA: tempFolder() });
  await followsChanges(library, tempFolder());
  await close();
});

describeWith(['redis', 'ffmpeg'], 'on BullMQ', () => {
  test('an automatic device follows changes, also one whose batch an emptied Redis lost', async () => {
    const [stick, redis] = [tempFolder(), await startRedis()];
    const { library, queue, app, close } = await startHost({
      LEDGERLINE_DATA: tempFolder(),
      REDIS_URL: redis.url,
    });
    const { store } = library;
    const id = await followsChanges(library, stick);

    await app.close();
    await editTrack(library, OWNER, id, { title: 'Missed' });
    await waitFor(async () => (await relayCheckpoint(store)) === (await lastPosition(store)), 'the relay');
    await redis.flush();
    const restarted = await startTranscoderWorker(library, queue);
    await waitFor(() => existsSync(join(stick, 'Missed.mp3')), 'the missed edit');
    await restarted.close();
    await close();
    await redis.stop();
  });

  test('a sync spreads over every worker, and goes on when the one that began it stops', async () => {
    const [music, stick, redis] = [tempFolder(), tempFolder(), await startRedis()];
    const env = { LEDGERLINE_DATA: tempFolder(), REDIS_URL: redis.url };
    const count = availableParallelism() + 2;
    for (let seed = 0; seed < count; seed++)
      await writeAudio(join(music, `${seed}.flac`), { seed, tags: { title: `Song ${seed}` } });
    const first = await startHost(env);
    first.ffmpeg.hold('.flac');
    await scanNow(first.library, OWNER, [music]);
    await addDevice(first.library, OWNER, { name: 'car', path: stick });
    await requestDeviceSync(first.library, OWNER, 'car');
    await waitFor(() => first.ffmpeg.starts('.flac') === count - 2, 'the first worker to be full');

    const second = await startHost(env);
    await waitFor(
      async () => (await getDevice(second.library, OWNER, 'car')).sync.done === 2,
      "the second worker's files",
    );
    expect([second.ffmpeg.starts('.flac'), visibleFiles(stick).length]).toEqual([2, 2]);

    await first.close();
    expect((await reaches(second.library, 'done')).counts).toMatchObject({
      transcoded: count - 2,
      skipped: 2,
      failed: 0,
    });
    expect(visibleFiles(stick)).toHaveLength(count);
    await second.close();
    await redis.stop();
  });
});
