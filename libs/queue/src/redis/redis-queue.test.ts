import { once } from 'node:events';
import { createServer } from 'node:net';
import { jest } from '@jest/globals';
import { SILENT_LOGGER } from '@ledgerline/domain';
import { describeWith, startFixture, startRedis, waitFor } from '@ledgerline/testing';
import { RedisConnection } from 'bullmq';
import { Redis } from 'ioredis';
import { HeldRuns, openAt, POLL, reaches, RUN } from '../queue.fixture';

describeWith('redis', 'the BullMQ queue under faults', () => {
  const password = 'p@ss/word';
  const opened = [];
  let redis, held, logged;

  async function open(place = {}) {
    const record = (_, message) => logged.push(message);
    const queue = await openAt(
      { url: redis.url, ...place },
      { ...SILENT_LOGGER, warn: record, error: record },
    );
    opened.push(queue);
    return queue;
  }

  beforeEach(async () => void ([redis, held, logged] = [await startRedis({ password }), new HeldRuns(), []]));
  afterEach(async () => {
    await Promise.all(opened.splice(0).map((queue) => queue.close()));
    await redis.stop();
  });

  test('refuses jobs while Redis is down, and works on when it returns', async () => {
    const queue = await open();
    queue.work('scan', held.handlers, 2);
    const [generation, id] = [await queue.generation(), await queue.enqueue(RUN)];
    const run = await held.run(1);
    await redis.stop();
    await expect(queue.enqueue(POLL)).rejects.toMatchObject({
      kind: 'unavailable',
      message: expect.stringContaining('REDIS_URL'),
    });
    run.release();
    await redis.restart();
    await reaches(queue, id, 'done');
    await reaches(queue, await queue.enqueue(POLL), 'done');
    expect(await queue.generation()).not.toBe(generation);
    expect(logged.length).toBeLessThan(3);
  });

  test('notices that Redis was emptied, and works on', async () => {
    const queue = await open();
    queue.work('scan', held.handlers, 2);
    await queue.enqueue(RUN);
    const [run, generation] = [await held.run(1), await queue.generation()];
    expect(await queue.generation()).toBe(generation);
    await redis.flush();
    expect(await queue.generation()).not.toBe(generation);
    run.release();
    const id = await queue.enqueue(RUN);
    (await held.run(2)).release();
    await reaches(queue, id, 'done');
  });

  test.each([
    ['up', false],
    ['down', true],
  ])('lets its process end on SIGTERM while Redis is %s', async (_, down) => {
    const place = { url: redis.url, installationId: 'one' };
    const queue = await open(place);
    await queue.enqueue(RUN);
    const worker = await startFixture(new URL('../worker-process.fixture.ts', import.meta.url), [
      JSON.stringify(place),
    ]);
    await worker.printed(/started/);
    if (down) await redis.stop();
    void worker.stop();
    await waitFor(() => !worker.running, 'the worker to end');
    expect([await worker.exited(), worker.stderr]).toEqual([0, '']);
  });

  test('connects no more once it is closed, even after an outage that outlasted its wait for a job', async () => {
    const queue = await open();
    const worker = queue.work('scan', held.handlers, 2);
    const id = await queue.enqueue(RUN, { delayMs: 600_000 });
    await reaches(queue, await queue.enqueue(POLL), 'done');
    // Only a wait that has begun can be given up.
    const client = new Redis(redis.url);
    await waitFor(async () => /blocked_clients:1/.test(await client.info('clients')), 'the worker to wait');
    client.disconnect();
    const reconnect = jest.spyOn(RedisConnection.prototype, 'reconnect');
    await redis.stop();
    await waitFor(() => reconnect.mock.calls.length > 0, 'BullMQ to give up on its wait');
    await worker.close();
    await redis.restart();
    const outcomes = await Promise.allSettled(reconnect.mock.contexts.map((each) => each.reconnect()));
    reconnect.mockRestore();
    expect(new Set(outcomes.map((outcome) => outcome.status))).toEqual(new Set(['rejected']));
    await reaches(queue, id, 'waiting');
  });

  test('keeps two libraries apart', async () => {
    const [ours, theirs] = [await open({ installationId: 'ours' }), await open({ installationId: 'theirs' })];
    const id = await ours.enqueue(RUN);
    expect(await theirs.get(id)).toBeNull();
    expect(await theirs.enqueue(RUN)).not.toBe(id);
  });

  async function expectRefusal(url, cause) {
    const { message, kind } = await open({ url }).catch((error) => error);
    expect([kind, logged]).toEqual(['unavailable', []]);
    expect(message).toMatch(/^Cannot use Redis at 127\.0\.0\.1:\d+: .* Check REDIS_URL.*$/);
    expect(message).toMatch(cause);
    expect(message).not.toMatch(/p(@|%40)ss/);
  }

  test('names what is wrong with an address, in one line and without the password', async () => {
    await expectRefusal(redis.url.replace('word', 'wrong'), /WRONGPASS/);
    await expectRefusal(`redis://127.0.0.1:${redis.port}`, /NOAUTH/);
    await expectRefusal(`${redis.url}/99`, /out of range/);
    await redis.stop();
    await expectRefusal(redis.url, /ECONNREFUSED/);
  });

  test('refuses a server that is not Redis', async () => {
    const server = createServer((socket) =>
      socket
        .on('error', () => undefined)
        .resume()
        .end('HTTP/1.1 400 Bad Request\r\n\r\n'),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await expectRefusal(redis.url.replace(/\d+$/, server.address().port), /./).finally(() => server.close());
  });
});
