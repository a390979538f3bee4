import { join } from 'node:path';
import {
  describeWith,
  makeAudio,
  startGoogleStandIn,
  startPostgres,
  startRedis,
  tempFolder,
  waitFor,
  writeAudio,
} from '@ledgerline/testing';
import type { GoogleStandIn } from '@ledgerline/testing';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { Household } from './household.fixture';

let google: GoogleStandIn;
let home: Household;
beforeAll(async () => (google = await startGoogleStandIn({ retryBaseMs: 10 })));
beforeEach(() => google.reset());
afterEach(() => home.stop());
afterAll(() => google.close());

const titleCell = (tab, driveId) => [tab.rows().findIndex(([id]) => id === driveId) + 1, 'B'];

async function mainJob() {
  const folder = google.drive.addFolder('Family Music');
  const tide = makeAudio({ tags: { title: 'Tide', artist: 'The Waves', year: 1999 } });
  const driveId = google.drive.addFile('tide.mp3', folder, tide);
  google.drive.addFile('moon.flac', folder, makeAudio({ format: 'flac', tags: { title: 'Moon' } }));
  const disk = tempFolder();
  await writeAudio(join(disk, 'home.mp3'), { tags: { title: 'Home' } });

  expect(await home.json('source', 'add', `https://drive.google.com/drive/folders/${folder}`)).toMatchObject({
    kind: 'drive',
    name: 'Family Music',
  });
  await home.json('source', 'add', disk);
  expect(await home.json('scan')).toEqual({
    added: 3,
    updated: 0,
    moved: 0,
    missing: 0,
    unchanged: 0,
    failed: 0,
  });
  const { spreadsheetId } = await home.json('sheet', 'create');
  await Promise.all([home.json('config', 'set', 'sheet.pollSeconds', '1'), home.signUp()]);
  await home.serve();

  const [, , { id }] = await home.titlesBecome('Home', 'Moon', 'Tide');
  const tab = await waitFor(
    () =>
      google.sheets
        .get(spreadsheetId)
        .tabs()
        .find((one) => one.title === 'Family Music' && one.rows().length === 3),
    'the rows',
  );
  const part = await home.fetch('GET', `/api/tracks/${id}/stream`, undefined, { Range: 'bytes=10-19' });
  expect([part.status, Buffer.from(await part.arrayBuffer())]).toEqual([206, tide.subarray(10, 20)]);

  expect(await home.call('PATCH', `/api/tracks/${id}`, { title: 'High Tide' })).toMatchObject({
    id,
    title: 'High Tide',
  });
  await waitFor(() => tab.value(titleCell(tab, driveId)) === 'High Tide', 'the edit to reach its cell');
  // A sync that is still reading back what it wrote must end first.
  await home.call('POST', '/api/sheet/sync', {});

  tab.type(titleCell(tab, driveId), 'Low Tide');
  await home.titlesBecome('Home', 'Low Tide', 'Moon');
  expect((await home.json('history', id)).map((entry) => [entry.type, entry.actor])).toEqual([
    ['TrackAdded', 'parent'],
    ['MetadataEdited', 'parent'],
    ['MetadataEdited', 'sheet'],
  ]);

  google.requests.clear();
  expect(await home.json('sheet', 'sync')).toMatchObject({
    tracksUpdated: 0,
    rowsAdded: 0,
    rowsUpdated: 0,
    rowsRemoved: 0,
    conflicts: 0,
    problems: [],
  });
  expect(google.requests.all((request) => request.isWrite)).toEqual([]);

  const before = await home.json('find', '--all');
  await home.json('rebuild');
  expect(await home.json('find', '--all')).toEqual(before);
  expect(await home.json('verify')).toMatchObject({ ok: true });
  return { id, cell: () => tab.value(titleCell(tab, driveId)) };
}

/** The events in the jobs that BullMQ itself holds as completed on the Sheet's queue. */
async function eventsOnBullMq(url) {
  const connection = new Redis(url);
  const [key] = await connection.keys('ledgerline:*:sheet-sync:meta');
  const queue = new Queue('sheet-sync', { connection, prefix: key.replace(':sheet-sync:meta', '') });
  const jobs = await queue.getCompleted();
  await queue.close();
  connection.disconnect();
  return jobs.flatMap(({ data }) => data.data.events ?? []);
}

test('the main job, on SQLite with the embedded runner', async () => {
  home = new Household(google.env);
  await mainJob();
  expect(await home.stop()).toEqual([0]);
});

describeWith(['postgres', 'redis'], 'with Postgres, Redis and separate processes', () => {
  let postgres, redis;
  beforeAll(async () => ([postgres, redis] = await Promise.all([startPostgres(), startRedis()])));
  afterAll(() => Promise.all([postgres.stop(), redis.stop()]));

  test('the main job, and an edit made while Redis is down reaches the Sheet afterwards', async () => {
    home = new Household({ ...google.env, DATABASE_URL: await postgres.newUrl(), REDIS_URL: redis.url });
    const { id, cell } = await mainJob();
    // The API's edit is there. The cell's edit is not, since the Sheet has it already.
    expect((await eventsOnBullMq(redis.url)).filter(({ type }) => type === 'MetadataEdited')).toEqual([
      { type: 'MetadataEdited', position: expect.any(Number), stream: `track:${id}` },
    ]);

    await redis.stop();
    await home.call('PATCH', `/api/tracks/${id}`, { title: 'Spring Tide' });
    await redis.restart();
    await redis.flush();
    await waitFor(() => cell() === 'Spring Tide', 'the edit to reach its cell');
    expect(await home.stop()).toEqual([0, 0, 0, 0]);
  }, 240_000);
});
