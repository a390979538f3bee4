import { hostname } from 'node:os';
import { JOB_HISTORY, LedgerlineError, MAX_ATTEMPTS, newId, SILENT_LOGGER } from '@ledgerline/domain';
import {
  describeOnBothDatabases,
  describeWith,
  startFixture,
  startRedis,
  waitFor,
} from '@ledgerline/testing';
import { HeldRuns, openAt, POLL, reaches, RUN, scanHandlers, SYNC, type Place } from './queue.fixture';

describeOnBothDatabases('the embedded queue', (database) => {
  behavesAsAQueue(async () => ({ url: await database.newUrl() }));
});

describeWith('redis', 'the BullMQ queue', () => {
  let redis;
  beforeAll(async () => void (redis = await startRedis()));
  afterAll(() => redis.stop());
  behavesAsAQueue(async () => ({ url: redis.url, installationId: newId() }));
});

function behavesAsAQueue(newPlace: () => Promise<Place>) {
  const NONE = { waiting: 0, running: 0, failed: 0 };
  const opened = [];
  let place, queue, held, errors;

  async function open(at = place) {
    const another = await openAt(at, { ...SILENT_LOGGER, error: (_, message) => errors.push(message) });
    opened.push(another);
    return another;
  }

  beforeEach(async () => {
    [place, held, errors] = [await newPlace(), new HeldRuns(), []];
    queue = await open();
  });
  afterEach(() => Promise.all(opened.splice(0).map((each) => each.close())));

  test('runs a job that was added elsewhere, and shows its state and progress', async () => {
    const id = await queue.enqueue(RUN);
    expect(await queue.get(id)).toEqual({
      ...RUN,
      id,
      queue: 'scan',
      state: 'waiting',
      failures: 0,
      error: null,
      progress: null,
      createdAt: expect.stringMatching(/^\d{4}-.*Z$/),
      startedAt: null,
      finishedAt: null,
    });
    (await open()).work('scan', held.handlers, 2);
    const run = await held.run(1);
    expect(run.jobId).toBe(id);
    run.progress({ done: 1, total: 2 });
    await waitFor(async () => (await queue.get(id)).progress?.done === 1, 'the progress to show');
    expect(await queue.counts()).toEqual({
      scan: { ...NONE, running: 1 },
      'sheet-sync': NONE,
      transcode: NONE,
    });
    run.progress({ done: 2, total: 2 });
    run.release();
    expect(await reaches(queue, id, 'done')).toMatchObject({
      progress: { done: 2, total: 2 },
      finishedAt: expect.any(String),
    });
  });

  test('does not start a job before its delay is over', async () => {
    let startedAt;
    queue.work(
      'scan',
      scanHandlers(() => (startedAt = Date.now())),
      2,
    );
    const before = Date.now();
    await reaches(queue, await queue.enqueue(RUN, { delayMs: 300 }), 'done');
    expect(startedAt).toBeGreaterThanOrEqual(before + 300);
  });

  test('makes one job of a burst from two processes', async () => {
    const other = await open();
    const ids = await Promise.all(
      Array.from({ length: 20 }, (_, index) => (index % 2 ? queue : other).enqueue(RUN)),
    );
    expect(new Set(ids).size).toBe(1);
    expect((await queue.counts()).scan).toEqual({ ...NONE, waiting: 1 });
  });

  test('runs exactly once more, afterwards, however often it is asked while it runs', async () => {
    queue.work('scan', held.handlers, 2);
    (await open()).work('scan', held.handlers, 2);
    const id = await queue.enqueue(RUN);
    const first = await held.run(1);
    expect(await Promise.all([queue.enqueue(RUN), queue.enqueue(RUN), queue.enqueue(RUN)])).toEqual([
      id,
      id,
      id,
    ]);
    await reaches(queue, await queue.enqueue(POLL), 'done');
    expect(held.runs).toHaveLength(1);
    first.release();
    const second = await held.run(2);
    expect((await queue.get(id)).state).toBe('running');
    second.release();
    await reaches(queue, id, 'done');
    expect((await queue.counts()).scan).toEqual(NONE);
    expect(held.runs).toHaveLength(2);
  });

  test('never misses the last request, and never runs equal jobs together', async () => {
    let [wanted, seen, active, mostActive] = [0, 0, 0, 0];
    const handlers = scanHandlers(async () => {
      [seen, mostActive] = [wanted, Math.max(mostActive, ++active)];
      await new Promise((resolve) => setTimeout(resolve, 2));
      active--;
    });
    queue.work('scan', handlers, 2);
    (await open()).work('scan', handlers, 2);
    while (wanted < 60) {
      wanted++;
      await queue.enqueue(RUN);
      if (wanted % 5 === 0) await waitFor(() => seen === wanted, `request ${wanted} to be seen`);
    }
    expect(mostActive).toBe(1);
  });

  test('tries again, with growing waits, until the job succeeds', async () => {
    const times = [];
    const flaky = () => {
      if (times.push(Date.now()) < 6) throw new LedgerlineError('unavailable', 'Drive is down.');
    };
    queue.work('scan', scanHandlers(flaky), 2);
    expect(await reaches(queue, await queue.enqueue(RUN), 'done')).toMatchObject({ error: null });
    expect(times).toHaveLength(6);
    expect(times[5] - times[4]).toBeGreaterThanOrEqual(32);
  });

  test.each([
    ['at once on an error that a person must mend', new LedgerlineError('invalid', 'No good.'), 1],
    ['after the last attempt', new Error('No good.'), MAX_ATTEMPTS],
  ])('gives up %s, and takes the job anew', async (_, error, failures) => {
    let runs = 0;
    const worker = queue.work(
      'scan',
      scanHandlers(() => (runs++, Promise.reject(error))),
      2,
    );
    const id = await queue.enqueue(RUN);
    expect(await reaches(queue, id, 'failed')).toMatchObject({ failures, error: 'No good.' });
    expect(runs).toBe(failures);
    expect(errors).toEqual(['The job scan.run failed: No good.']);
    await worker.close();
    expect(await queue.enqueue(RUN)).not.toBe(id);
    expect((await queue.counts()).scan).toEqual({ ...NONE, waiting: 1, failed: 1 });
  });

  test('lists the workers of every process until they stop', async () => {
    expect(await queue.workers()).toEqual([]);
    const worker = (await open()).work('scan', held.handlers, 2);
    await waitFor(async () => (await queue.workers()).length > 0, 'the worker to be listed');
    expect(await queue.workers()).toEqual([
      { id: expect.any(String), queue: 'scan', host: hostname(), pid: process.pid },
    ]);
    await worker.close();
    expect(await queue.workers()).toEqual([]);
  });

  test('forgets a failed job, and no other', async () => {
    const refuse = () => Promise.reject(new LedgerlineError('invalid', 'No.'));
    queue.work('scan', scanHandlers(refuse), 2);
    const [failed, waiting] = [await queue.enqueue(RUN), await queue.enqueue(SYNC)];
    await reaches(queue, failed, 'failed');
    expect([await queue.forgetFailure(waiting), await queue.forgetFailure(failed)]).toEqual([false, true]);
    expect((await queue.list({ limit: 10 })).map((job) => job.id)).toEqual([waiting]);
    expect(await queue.forgetFailure(failed)).toBe(false);
  });

  test('cancels a waiting job', async () => {
    const id = await queue.enqueue(RUN, { delayMs: 600_000 });
    expect(await queue.cancel(id)).toBe(true);
    expect(await queue.get(id)).toBeNull();
    expect(await queue.enqueue(RUN)).not.toBe(id);
    for (const unknown of [id, 'meta', '']) expect(await queue.cancel(unknown)).toBe(false);
  });

  test('cancels a job that runs elsewhere, with the run that was to follow', async () => {
    (await open()).work('scan', held.handlers, 2);
    const id = await queue.enqueue(RUN);
    const { signal } = await held.run(1);
    await queue.enqueue(RUN);
    expect(await queue.cancel(id)).toBe(true);
    await reaches(queue, id, 'cancelled');
    expect(signal.aborted).toBe(true);
    expect(await queue.list({ limit: 10 })).toMatchObject([{ id, state: 'cancelled' }]);
    expect(await queue.cancel(id)).toBe(false);
  });

  test('serves a request that comes just after a cancellation', async () => {
    queue.work('scan', held.handlers, 2);
    const id = await queue.enqueue(RUN);
    await held.run(1);
    await queue.cancel(id);
    const next = await queue.enqueue(RUN);
    (await held.run(2)).release();
    await reaches(queue, next, 'done');
  });

  test('lists the newest jobs first, by queue and state', async () => {
    queue.work('scan', held.handlers, 2);
    const { id: done, createdAt } = await reaches(queue, await queue.enqueue(POLL), 'done');
    await waitFor(() => Date.now() > Date.parse(createdAt), 'the clock to move');
    const waiting = await queue.enqueue(SYNC);
    const ids = async (filter) => (await queue.list({ limit: 10, ...filter })).map((job) => job.id);
    expect(await ids({})).toEqual([waiting, done]);
    expect(await ids({ limit: 1 })).toEqual([waiting]);
    expect(await ids({ queue: 'scan' })).toEqual([done]);
    expect(await ids({ state: 'waiting' })).toEqual([waiting]);
    expect(await ids({ state: 'cancelled' })).toEqual([]);
  });

  test('keeps a bounded history, in which successes do not push out failures', async () => {
    const unknown = await queue.enqueue({ name: 'sheet.poll', data: {} });
    const handlers = { 'sheet.sync': async () => undefined };
    for (let n = 0; n < JOB_HISTORY + 5; n++) await queue.enqueue({ ...SYNC, data: { n } });
    queue.work('sheet-sync', handlers, 1);
    await waitFor(async () => {
      const { waiting, running } = (await queue.counts())['sheet-sync'];
      return waiting + running === 0;
    }, 'the queue to drain');
    expect(await queue.list({ state: 'done', limit: 1000 })).toHaveLength(JOB_HISTORY);
    expect(await queue.get(unknown)).toMatchObject({
      state: 'failed',
      error: expect.stringContaining('has no job sheet.poll'),
    });
  });

  test('on closing, aborts its handlers, waits for them, and leaves their jobs to run again', async () => {
    let cleanedUp = false;
    const slowToStop = async (context) => {
      await held.handlers['scan.run']({}, context);
      await new Promise((resolve) => setTimeout(resolve, 50));
      cleanedUp = true;
    };
    const worker = queue.work('scan', scanHandlers(slowToStop), 2);
    const id = await queue.enqueue(RUN);
    await held.run(1);
    await worker.close();
    expect(cleanedUp).toBe(true);
    expect(await queue.get(id)).toMatchObject({ state: 'waiting', failures: 0 });
    (await open()).work('scan', held.handlers, 2);
    (await held.run(2)).release();
    await reaches(queue, id, 'done');
  });

  test('runs a job again whose process was killed', async () => {
    const id = await queue.enqueue(RUN);
    const impatient = { ...place, lockMs: 2000 };
    const doomed = await startFixture(new URL('./worker-process.fixture.ts', import.meta.url), [
      JSON.stringify(impatient),
    ]);
    await doomed.printed(/started/);
    await doomed.kill();
    (await open(impatient)).work(
      'scan',
      scanHandlers(() => undefined),
      2,
    );
    expect((await reaches(queue, id, 'done')).id).toBe(id);
  });
}
