import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SILENT_LOGGER } from '@ledgerline/domain';
import { openQueue } from '@ledgerline/library';
import {
  claimSharedTask,
  finishSharedTask,
  nextScan,
  openSharedRun,
  verifyReadModels,
  withLease,
} from '@ledgerline/store';
import {
  describeOnBothDatabases,
  describeWith,
  makeAudio,
  startGoogleStandIn,
  startLedgerline,
  startRedis,
  tempFolder,
  waitFor,
  writeAudio,
} from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { getScan } from './request-scan';
import { ScanCrew } from './scan-crew';
import { adoptTargets } from './scan-now';

const TWO_WORKERS = { workers: async () => [{ queue: 'scan' }, { queue: 'scan' }] };
let google;
let home: TestLibrary;
let stops = [];

function driveFolder(count) {
  const root = google.drive.addFolder('Music');
  for (let seed = 0; seed < count; seed++)
    google.drive.addFile(`${seed}.mp3`, root, makeAudio({ tags: { title: `Song ${seed}` }, seed }));
  return root;
}

/** Another worker on the same database. Gives what it logs. */
function startHelper(changes = {}) {
  const lines = [];
  const note = (_, message) => lines.push(message);
  const library = { ...home.library, log: { ...SILENT_LOGGER, info: note, warn: note }, ...changes };
  const helping = new ScanCrew(library, TWO_WORKERS).startHelping();
  stops.push(() => helping.close());
  return lines;
}

/** A scan whose leader reads nothing until `meanwhile` has ended. */
function scanAfter(meanwhile, addresses = []) {
  const crew = new ScanCrew(home.library, TWO_WORKERS);
  let gate;
  const read = (source, files, { reader, ...reading }) => {
    const gated = async (file) => (await (gate ??= meanwhile()), reader.read(file));
    return crew.read(source, files, { ...reading, reader: { concurrency: reader.concurrency, read: gated } });
  };
  return home.scan(addresses, { crew: { read } });
}

const logged = (lines, pattern) => waitFor(() => lines.some((line) => pattern.test(line)), String(pattern));
const tasksLeft = () => home.library.store.prisma.sharedTask.count();

beforeAll(async () => (google = await startGoogleStandIn({ retryBaseMs: 20 })));
afterEach(async () => {
  for (const stop of stops.reverse()) await stop();
  stops = [];
  await home.library.close();
  google.reset();
});
afterAll(() => google.close());

describeOnBothDatabases('a scan with a helper', (database) => {
  test('records what the helper read, and only the leader calls a file unreadable', async () => {
    home = await TestLibrary.open({ ...google.env, DATABASE_URL: await database.newUrl() });
    const root = driveFolder(120);
    const broken = google.drive.addFile('zz.mp3', root, Buffer.from('no audio'));

    expect(await scanAfter(() => logged(startHelper(), /^Read 24 files/), [`drive:${root}`])).toEqual({
      added: 120,
      failed: 1,
    });
    expect(new Set(await home.titles()).size).toBe(120);
    expect(google.requests.all('files.download').filter(({ id }) => id !== broken)).toHaveLength(120);
    expect(await tasksLeft()).toBe(0);
  });
});

describe('the leader finishes', () => {
  beforeEach(async () => (home = await TestLibrary.open(google.env)));

  test('when a helper hangs, and ignores its late answer', async () => {
    const { store } = home.library;
    const root = driveFolder(100);
    await withLease(store, 'hanging', {}, async () => {
      const claimOne = async () => {
        const run = await openSharedRun(store, 'scan');
        expect(await store.write((tx) => claimSharedTask(tx, run, 'hanging'))).toMatchObject({ position: 2 });
      };
      expect(await scanAfter(claimOne, [`drive:${root}`])).toEqual({ added: 100 });
    });
    await store.write((tx) => finishSharedTask(tx, 'hanging', 2, []));
    expect(await tasksLeft()).toBe(0);
  });

  test('a local folder that a helper cannot see, and pairs moves in one that it can', async () => {
    const music = join(tempFolder(), 'Music');
    for (let seed = 0; seed < 510; seed++)
      await writeAudio(join(music, 'Old', `${seed}.mp3`), { tags: { title: `Song ${seed}` }, seed });
    const whileUnmounted = async () => {
      renameSync(music, `${music}.away`);
      await logged(startHelper(), /leaves a scan to the others: it cannot read "Music"/);
      await stops.pop()();
      renameSync(`${music}.away`, music);
    };
    expect(await scanAfter(whileUnmounted, [music])).toEqual({ added: 510 });

    const ids = async () => (await home.find({ sort: 'title' })).map(({ id }) => id);
    const before = await ids();
    renameSync(join(music, 'Old'), join(music, 'New'));
    const other = join(music, 'New', 'zz.mp3');
    writeFileSync(other, makeAudio({ tags: { title: 'Zero' }, seed: 1000 }));
    const whileOneDiffers = async () => {
      writeFileSync(other, makeAudio({ tags: { title: 'Zulu' }, seed: 1001 }));
      await logged(startHelper(), /^Read 10 files/);
    };
    expect(await scanAfter(whileOneDiffers)).toEqual({ moved: 510, added: 1 });
    expect((await ids()).slice(0, 510)).toEqual(before);
  });
});

describeWith('redis', 'two scanner workers', () => {
  test('share a scan, which outlives the helper and Redis', async () => {
    const redis = await startRedis();
    stops.push(() => redis.stop());
    const env = { ...google.env, LEDGERLINE_DATA: tempFolder(), REDIS_URL: redis.url };
    home = await TestLibrary.open(env);
    const { library } = home;
    const queue = await openQueue(library);
    const workers = [0, 1].map(() => startLedgerline(['worker', 'scanner'], env));
    stops.push(() => Promise.all([queue.close(), ...workers.map((worker) => worker.kill())]));
    await waitFor(async () => (await queue.workers()).length === 2, 'both workers');

    let allowDownloads;
    const allowed = new Promise((resolve) => (allowDownloads = resolve));
    google.beforeRequest(({ call }) => (call === 'files.download' ? allowed : undefined));
    await adoptTargets(library, OWNER, [`drive:${driveFolder(150)}`]);
    await waitFor(() => google.requests.count('files.download') === 16, 'eight downloads by each worker');
    const { id: jobId } = await nextScan(library.store);
    const { pid } = await library.store.prisma.lease.findUnique({ where: { name: 'scan' } });
    await workers.find((worker) => worker.pid !== pid).kill();
    await redis.flush();
    allowDownloads();

    await waitFor(async () => (await getScan(library, OWNER, jobId)).finishedAt, 'the scan');
    expect(await getScan(library, OWNER, jobId)).toMatchObject({
      counts: { added: 150, failed: 0 },
      error: null,
    });
    expect(await home.find()).toHaveLength(150);
    expect(await verifyReadModels(library.store)).toMatchObject({ differences: [] });
  });
});
