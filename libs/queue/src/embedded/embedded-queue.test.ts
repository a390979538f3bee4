import { jest } from '@jest/globals';
import { MAX_ATTEMPTS, SILENT_LOGGER } from '@ledgerline/domain';
import { DatabaseJobStore, Store } from '@ledgerline/store';
import { describeOnBothDatabases, waitFor } from '@ledgerline/testing';
import { HeldRuns, reaches, RUN } from '../queue.fixture';
import { EmbeddedQueue } from './embedded-queue';

describeOnBothDatabases('the embedded runner', (database) => {
  let store, jobs, queue, held;
  beforeEach(async () => {
    store = await Store.open(await database.newUrl());
    [jobs, held] = [new DatabaseJobStore(store), new HeldRuns()];
    queue = new EmbeddedQueue(jobs, { retryBaseMs: 2, log: SILENT_LOGGER });
  });
  afterEach(() => queue.close().then(() => store.close()));
  const expire = (more = {}) =>
    store.write((tx) => tx.prisma.job.updateMany({ data: { expiresAt: 0, ...more } }));

  test('takes no write lock to look for work', async () => {
    await queue.enqueue(RUN, { delayMs: 600_000 });
    const [write, look] = [jest.spyOn(store, 'write'), jest.spyOn(jobs, 'nextDue')];
    jest.spyOn(jobs, 'announce').mockResolvedValue(undefined);
    queue.work('scan', held.handlers, 2);
    await waitFor(() => look.mock.calls.length >= 3, 'it to look for work');
    expect(write).not.toHaveBeenCalled();
  });

  test('takes over from a silent process, whose claim then changes nothing', async () => {
    const id = await queue.enqueue(RUN);
    const silent = await jobs.claim('scan');
    expect(await jobs.claim('scan')).toBeNull();
    await expire();
    queue.work('scan', held.handlers, 2);
    await held.run(1);
    expect(await silent.check(null)).toBe('lost');
    await silent.finish(() => ({ state: 'done', runAt: 0, failures: 0, error: null }));
    expect((await queue.get(id)).state).toBe('running');
  });

  test('gives up on a job that keeps bringing its process down', async () => {
    const id = await queue.enqueue(RUN);
    await jobs.claim('scan');
    await expire({ failures: MAX_ATTEMPTS - 1 });
    queue.work('scan', held.handlers, 2);
    expect((await reaches(queue, id, 'failed')).error).toContain('process died');
    expect(held.runs).toEqual([]);
  });

  test('saves a result once the database takes writes again', async () => {
    const id = await queue.enqueue(RUN);
    queue.work('scan', held.handlers, 2);
    const run = await held.run(1);
    jest
      .spyOn(store, 'write')
      .mockRejectedValueOnce(new Error('full'))
      .mockRejectedValueOnce(new Error('full'));
    run.release();
    await reaches(queue, id, 'done');
    expect(held.runs).toHaveLength(1);
  });
});
