import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { describeOnBothDatabases, startFixture, tempFolder, waitFor } from '@ledgerline/testing';
import { readValue, writeValue } from '../coordination/key-values';
import { withLease } from '../coordination/lease';
import { eventsAfter, lastPosition } from '../log/read-log';
import { Store } from './store';

const otherProcess = (...args: string[]) =>
  startFixture(new URL('./other-process.fixture.ts', import.meta.url), args);

describeOnBothDatabases('sharing a database', (database) => {
  const stores = [];
  let url;
  async function open() {
    const store = await Store.open(url);
    stores.push(store);
    return store;
  }
  beforeEach(async () => void (url = await database.newUrl()));
  afterEach(() => Promise.all(stores.splice(0).map((store) => store.close())));

  test('processes that start together migrate it once, and their writes lose nothing', async () => {
    const startFile = join(tempFolder(), 'start');
    const writers = await Promise.all([1, 2, 3, 4].map(() => otherProcess('count', url, startFile, '25')));
    for (const writer of writers) await writer.printed(/ready/);
    writeFileSync(startFile, '');
    for (const writer of writers) expect([await writer.exited(), writer.stderr]).toEqual([0, '']);

    const store = await open();
    expect(await readValue(store, 'count')).toBe(100);
    const positions = (await eventsAfter(store, 0, 1000)).map((event) => event.position);
    expect(positions).toEqual(Array.from({ length: 100 }, (_, index) => index + 1));
  });

  test('a read neither waits for an open write nor sees it, and a failed write leaves nothing', async () => {
    const store = await open();
    const write = store.write(async (tx) => {
      await writeValue(tx, 'key', 'uncommitted');
      expect(await readValue(store, 'key')).toBeNull();
      expect(await store.snapshot((db) => readValue(db, 'key'))).toBeNull();
      throw new Error('Changed my mind.');
    });
    await expect(write).rejects.toThrow('Changed my mind.');
    expect(await readValue(store, 'key')).toBeNull();
  });

  test('a snapshot holds no writer up, and does not see its commit', async () => {
    const store = await open();
    const seen = await store.snapshot(async (db) => {
      const before = await readValue(db, 'key');
      await store.write((tx) => writeValue(tx, 'key', 'later'));
      return [before, await readValue(db, 'key'), await readValue(store, 'key')];
    });
    expect(seen).toEqual([null, null, 'later']);
  });

  test('a process killed in a write leaves nothing, and the writer that waited goes on', async () => {
    const doomed = await otherProcess('write', url);
    await doomed.printed(/holding/);
    const store = await open();
    const waiting = store.write((tx) => readValue(tx, 'count'));
    expect(await lastPosition(store)).toBe(0);
    await doomed.kill();
    expect([await waiting, await lastPosition(store)]).toEqual([null, 0]);
  });

  test('a lease has one holder at a time, and is released after a failure', async () => {
    const [first, second] = [await open(), await open()];
    await expect(withLease(first, 'work', {}, () => Promise.reject(new Error('Failed.')))).rejects.toThrow(
      'Failed.',
    );
    const countUnsafely = (store) =>
      withLease(store, 'work', {}, async () => {
        const count = await readValue(store, 'count');
        await withLease(store, 'other work', {}, () =>
          store.write((tx) => writeValue(tx, 'count', count + 1)),
        );
      });
    await Promise.all([first, second, first, second].map(countUnsafely));
    expect(await readValue(first, 'count')).toBe(4);
  });

  test('a lease is waited for while its process lives, and taken before it expires once that is killed', async () => {
    const holder = await otherProcess('lease', url);
    await holder.printed(/holding/);
    const [store, onWait, work, impatience] = [
      await open(),
      jest.fn(),
      jest.fn(async () => Date.now()),
      new AbortController(),
    ];
    const giveUp = { signal: impatience.signal, onWait: () => impatience.abort(new Error('Gave up.')) };
    await expect(withLease(store, 'work', giveUp, work)).rejects.toThrow('Gave up.');

    const taken = withLease(store, 'work', { onWait }, work);
    await waitFor(() => onWait.mock.calls.length > 0, 'the wait to begin');
    await store.write((tx) => tx.prisma.lease.updateMany({ data: { expiresAt: Date.now() + 86_400_000 } }));
    expect(work).not.toHaveBeenCalled();
    await holder.kill();
    await taken;
    expect(work).toHaveBeenCalledTimes(1);
  });

  test('a lease from another machine is taken only once it has expired', async () => {
    const store = await open();
    const data = {
      name: 'work',
      holder: 'them',
      machine: 'elsewhere',
      pid: 2 ** 30,
      expiresAt: Date.now() + 500,
    };
    await store.write((tx) => tx.prisma.lease.create({ data }));
    expect(await withLease(store, 'work', {}, async () => Date.now())).toBeGreaterThanOrEqual(data.expiresAt);
  });
});
