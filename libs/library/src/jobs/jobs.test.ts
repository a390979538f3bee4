import { join } from 'node:path';
import { jest } from '@jest/globals';
import { jobToRetry } from '@ledgerline/domain';
import { withTrace } from '@ledgerline/store';
import {
  describeOnBothDatabases,
  describeWith,
  startPostgres,
  startRedis,
  tempFolder,
  waitFor,
} from '@ledgerline/testing';
import { OWNER } from '../library.fixture';
import { changeSetting } from '../settings';
import { TestHost } from './job-host.fixture';
import { EVENTS_PER_BATCH, followedAfter, MOST_WAITING, relayCheckpoint } from './relay';
import { fireSchedules } from './worker';

const CATCH_UP_JOBS = ['device.catch-up', 'scan.run', 'sheet.sync'];
const SOURCE_BATCHES = ['scan.events', 'sheet.events'];
const EDITED = { type: 'MetadataEdited', data: { changes: { title: 'Tide' }, previous: {} } };
const FORGOTTEN = { type: 'TrackForgotten', data: { path: 'a.mp3' } };
const added = (path, type) => ({
  type: 'TrackAdded',
  data: { place: { sourceId: 'music', path }, content: null, guesses: {}, type },
});
const POLL = { name: 'scan.poll-drive', data: {} };
const often = () => [{ job: POLL, everyMs: 50 }];
const sqliteUrl = () => `file:${join(tempFolder(), 'library.db')}`;

const hosts = [];
async function open(env) {
  const host = await TestHost.open(env);
  hosts.push(host);
  return host;
}
afterEach(() => Promise.all(hosts.splice(0).map((host) => host.close())));

const catchUpWaits = (host) =>
  waitFor(async () => {
    const waiting = await host.waiting().catch(() => []);
    return CATCH_UP_JOBS.every((name) => waiting.includes(name));
  }, 'the catch-up jobs to wait');
const relayed = (host, position) =>
  waitFor(async () => (await relayCheckpoint(host.library.store)) === position, 'the checkpoint to move');

async function startCaughtUp(host) {
  host.startRelay();
  await catchUpWaits(host);
  for (const { id } of await host.queue.list({ limit: 10 })) await host.queue.cancel(id);
}

describeOnBothDatabases('the relay and the schedules', (database) => {
  worksOnEitherQueue(async () => ({ DATABASE_URL: await database.newUrl() }));
});

describeWith('redis', 'the relay and the schedules, on BullMQ', () => {
  let redis;
  const newEnv = async () => ({ DATABASE_URL: sqliteUrl(), REDIS_URL: redis.url });
  beforeAll(async () => void (redis = await startRedis()));
  afterAll(() => redis.stop());

  worksOnEitherQueue(newEnv);

  test('a change made while Redis is down gets its jobs afterwards, and the outage is logged briefly', async () => {
    const host = await open(await newEnv());
    await startCaughtUp(host);
    await redis.stop();
    const position = await host.addSource();
    const tries = jest.spyOn(host.queue, 'generation');
    await waitFor(() => tries.mock.calls.length > 5, 'the relay to keep trying');
    expect(await relayCheckpoint(host.library.store)).toBe(0);
    await redis.restart();
    await relayed(host, position);
    expect(await host.waiting()).toEqual([...CATCH_UP_JOBS, ...SOURCE_BATCHES].sort());
    expect(host.warnings[0]).toContain('Cannot use Redis');
    expect(host.warnings.length).toBeLessThan(3);
  });

  test('jobs that an emptied Redis lost after the checkpoint moved come back, and schedules go on', async () => {
    const host = await open(await newEnv());
    host.startRelay();
    await relayed(host, await host.addSource());
    await redis.flush();
    await catchUpWaits(host);
    expect(await host.waiting()).toEqual(CATCH_UP_JOBS);

    host.startWorker(often);
    await waitFor(() => host.ran.includes(POLL.name) && host.ran.includes('scan.run'), 'the first runs');
    await redis.flush();
    host.ran.length = 0;
    await waitFor(() => host.ran.filter((name) => name === POLL.name).length > 2, 'more polls');
    await waitFor(() => host.ran.includes('scan.run'), 'the catch-up scan');
  });

  test('two libraries on one Redis do not see the jobs of each other', async () => {
    const [ours, theirs] = [await open(await newEnv()), await open(await newEnv())];
    await ours.queue.enqueue(POLL);
    expect([await ours.waiting(), await theirs.waiting()]).toEqual([[POLL.name], []]);
  });
});

describeWith('postgres', 'a restart of Postgres', () => {
  test('stops neither the relay nor a worker', async () => {
    const postgres = await startPostgres();
    const host = await open({ DATABASE_URL: await postgres.newUrl() });
    host.startRelay();
    host.startWorker();
    await waitFor(() => host.ran.length === 1, 'the catch-up scan');
    await postgres.stop();
    await waitFor(() => host.warnings.length > 0, 'the outage to be noticed');
    await postgres.restart();
    await host.addSource();
    await waitFor(() => host.ran.length > 1, 'the new source to be scanned');
    await hosts.pop().close();
    await postgres.stop();
  });
});

function worksOnEitherQueue(newEnv) {
  test('the catch-up jobs are enqueued at every start', async () => {
    const host = await open(await newEnv());
    await startCaughtUp(host);
    host.startRelay();
    await catchUpWaits(host);
    expect(await host.waiting()).toEqual(CATCH_UP_JOBS);
  });

  test('events arrive once, in order, with their ids and only at their followers, whichever relay sends them', async () => {
    const env = await newEnv();
    const [first, second, worker] = await Promise.all([open(env), open(env), open(env)]);
    for (const host of [first, second]) host.startRelay();
    worker.startFollowers();

    const source = {
      type: 'SourceAdded',
      position: await worker.addSource(),
      stream: expect.stringMatching(/^source:/),
    };
    await relayed(worker, source.position);
    const song = await withTrace({ requestIds: ['edit-1'] }, () =>
      worker.append('track:song', [added('a.mp3'), EDITED]),
    );
    const episode = await worker.append('track:episode', [added('http://localhost/1', 'podcast-episode')]);
    await relayed(worker, episode[0].position);
    const dropped = await worker.append('track:dropped', [
      added('http://localhost/2', 'podcast-episode'),
      FORGOTTEN,
    ]);
    const pruned = await worker.append('track:pruned', [added('b.mp3'), FORGOTTEN]);

    const { received } = worker;
    await waitFor(
      () => received['sheet-sync'].length >= 5 && received.transcode.length >= 7 && received.scan.length > 0,
      'the events',
    );
    expect(received).toEqual({
      scan: [source],
      'sheet-sync': [source, ...song, ...pruned],
      transcode: [...song, ...episode, ...dropped, ...pruned],
    });
    expect(worker.requestIds).toEqual(['edit-1', 'edit-1']);
  });

  test('many events go in bounded batches, which are listed by their counts and leave no history', async () => {
    const host = await open(await newEnv());
    const events = await host.append('track:song', [
      added('a.mp3'),
      ...Array(EVENTS_PER_BATCH + 99).fill(EDITED),
    ]);
    host.startRelay();
    await relayed(host, events.length);
    const batches = async () =>
      (await host.queue.list({ queue: 'transcode', limit: 10 })).filter(
        ({ name }) => name === 'device.events',
      );
    const [last, first] = await batches();
    expect([first.data, last.data]).toMatchObject([
      {
        from: 1,
        to: EVENTS_PER_BATCH,
        counts: { TrackAdded: 1, MetadataEdited: EVENTS_PER_BATCH - 1 },
        events: [],
      },
      { to: events.length, counts: { MetadataEdited: 100 }, events: [] },
    ]);
    expect(jobToRetry(last).name).toBe('device.catch-up');
    expect(await followedAfter(host.library.store, 'scan', 0)).toBeNull();
    const position = await host.addSource();
    expect(await followedAfter(host.library.store, 'scan', 0)).toBe(position);

    host.startFollowers();
    await waitFor(async () => (await batches()).length === 0, 'the batches to be done');
    expect(host.received.transcode).toEqual(events);
  });

  test('a queue that nobody empties gets its catch-up job in place of more batches', async () => {
    const host = await open(await newEnv());
    await startCaughtUp(host);
    for (let lane = 0; lane < MOST_WAITING; lane++)
      await host.queue.enqueue({ name: 'device.transfer', data: { deviceId: 'car', lane } });
    await relayed(host, (await host.append('track:song', [added('a.mp3')]))[0].position);
    expect(new Set(await host.waiting())).toEqual(
      new Set(['device.catch-up', 'device.transfer', 'sheet.events']),
    );
  });

  test('an event whose batch was refused is not passed over', async () => {
    const host = await open(await newEnv());
    await startCaughtUp(host);
    jest.spyOn(host.queue, 'enqueue').mockRejectedValueOnce(new Error('Refused.'));
    await relayed(host, await host.addSource());
    expect(await host.waiting()).toEqual(SOURCE_BATCHES);
  });

  test('one worker takes each turn of a schedule, and a refused turn is not lost', async () => {
    const env = await newEnv();
    const workers = await Promise.all([open(env), open(env), open(env)]);
    const enqueue = jest.fn(async () => 'id').mockRejectedValueOnce(new Error('Refused.'));
    const fire = ({ library }) =>
      fireSchedules(library.store, { enqueue }, 'scan', [{ job: POLL, everyMs: 3_600_000 }]);
    const dueAt = await fire(workers[0]);
    expect(enqueue).not.toHaveBeenCalled();

    const clock = jest.spyOn(Date, 'now').mockReturnValue(dueAt);
    try {
      await expect(fire(workers[0])).rejects.toThrow('Refused.');
      await Promise.all(workers.map(fire));
    } finally {
      clock.mockRestore();
    }
    expect(enqueue.mock.calls).toEqual([[POLL], [POLL]]);
  });

  test('a schedule follows its setting', async () => {
    const host = await open(await newEnv());
    await changeSetting(host.library, OWNER, 'drive.pollSeconds', '86400');
    const schedules = jest.fn((settings) => [{ job: POLL, everyMs: settings['drive.pollSeconds'] * 1000 }]);
    host.startWorker(schedules);
    await waitFor(() => schedules.mock.calls.length > 0, 'the schedule to be read');
    await changeSetting(host.library, OWNER, 'drive.pollSeconds', '1');
    await waitFor(() => host.ran.length > 0, 'a poll');
    expect(host.ran[0]).toBe(POLL.name);
  });
}
