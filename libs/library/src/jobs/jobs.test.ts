import { join } from 'node:path';
import { jest } from '@jest/globals';
import {
  describeOnBothDatabases,
  describeWith,
  startPostgres,
  startRedis,
  tempFolder,
  waitFor,
} from '@ledgerline/testing';
import { OWNER } from '../library.fixture';
import { changeSetting } from '../settings/settings';
import { TestHost } from './job-host.fixture';
import { relayCheckpoint } from './relay';
import { fireSchedules } from './schedules';

const BOTH_JOBS = ['scan.run', 'sheet.sync'];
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

const bothWait = (host) =>
  waitFor(async () => (await host.waiting().catch(() => [])).length === 2, 'both jobs to wait');
const relayed = (host, position) =>
  waitFor(async () => (await relayCheckpoint(host.library.store)) === position, 'the checkpoint to move');

async function startCaughtUp(host) {
  host.startRelay();
  await bothWait(host);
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
    expect(await host.waiting()).toEqual(BOTH_JOBS);
    expect(host.warnings[0]).toContain('Cannot use Redis');
    expect(host.warnings.length).toBeLessThan(3);
  });

  test('jobs that an emptied Redis lost after the checkpoint moved come back, and schedules go on', async () => {
    const host = await open(await newEnv());
    host.startRelay();
    await relayed(host, await host.addSource());
    await redis.flush();
    await bothWait(host);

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
    await bothWait(host);
    expect(await host.waiting()).toEqual(BOTH_JOBS);
  });

  test('events from another process become jobs, each once with several relays', async () => {
    const env = await newEnv();
    const [first, second, writer] = await Promise.all([open(env), open(env), open(env)]);
    await startCaughtUp(first);
    await startCaughtUp(second);
    await Promise.all(Array.from({ length: 10 }, () => writer.addSource()));
    await relayed(writer, 10);
    expect(await writer.waiting()).toEqual(BOTH_JOBS);
  });

  test('an event whose jobs were refused is not passed over', async () => {
    const host = await open(await newEnv());
    await startCaughtUp(host);
    jest.spyOn(host.queue, 'enqueue').mockRejectedValueOnce(new Error('Refused.'));
    await relayed(host, await host.addSource());
    expect(await host.waiting()).toEqual(BOTH_JOBS);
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
