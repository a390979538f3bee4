import { join } from 'node:path';
import { Outage } from '@ledgerline/domain';
import { describeWith, startPostgres, tempFolder, waitFor } from '@ledgerline/testing';
import { readValue, writeValue } from '../coordination/key-values';
import { isLeaseHeld, withLease } from '../coordination/lease';
import { lastPosition } from '../log/read-log';
import { Store } from './store';

const save = (store, value) => store.write((tx) => writeValue(tx, 'key', value));

async function expectOutage(attempt, words) {
  await expect(attempt).rejects.toThrow(words);
  await expect(attempt).rejects.toBeInstanceOf(Outage);
}

test('SQLite without room says so, keeps what it had, and goes on once there is room', async () => {
  const store = await Store.open(`file:${join(tempFolder(), 'library.db')}`);
  const limit = (pages) => store.write((tx) => tx.prisma.$queryRawUnsafe(`PRAGMA max_page_count = ${pages}`));
  const large = 'x'.repeat(200_000);
  await save(store, 'small');
  await limit(1);
  await expectOutage(save(store, large), /disk is full.*Free some space/);
  expect(await readValue(store, 'key')).toBe('small');
  await limit(100_000);
  await save(store, large);
  expect(await readValue(store, 'key')).toBe(large);
  await store.close();
});

describeWith('postgres', 'Postgres', () => {
  test.each(['SIGINT', 'SIGQUIT'])(
    'stopped by %s is named as the cause, and leaves no lease held',
    async (signal) => {
      const postgres = await startPostgres();
      const store = await Store.open(await postgres.newUrl());
      await withLease(store, 'work', {}, async () => {
        const cutOff = store.write(async (tx) => {
          await postgres.stop(signal);
          await writeValue(tx, 'key', 'lost');
        });
        await expectOutage(cutOff, /cannot be reached/);
        const attempts = [() => save(store, 1), () => readValue(store, 'key'), () => lastPosition(store)];
        for (const attempt of [...attempts, () => store.snapshot(lastPosition)])
          await expectOutage(attempt(), /cannot be reached/);
      });

      await postgres.restart();
      await waitFor(async () => !(await isLeaseHeld(store, 'work')), 'the release');
      // Gone, and not merely expired.
      expect([await store.prisma.lease.count(), await readValue(store, 'key')]).toEqual([0, null]);
      await store.close();
      await postgres.stop();
    },
  );
});
