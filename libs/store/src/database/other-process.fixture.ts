import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { newBatch, newId, sourceStream } from '@ledgerline/domain';
import { readValue, writeValue } from '../coordination/key-values';
import { withLease } from '../coordination/lease';
import { appendEvents } from '../log/append';
import type { Transaction } from './database';
import { Store } from './store';

const [task, url = '', startFile = '', times = '0'] = process.argv.slice(2);

async function countAndAppend(tx: Transaction): Promise<void> {
  await writeValue(tx, 'count', ((await readValue<number>(tx, 'count')) ?? 0) + 1);
  const id = newId();
  const event = { type: 'SourceAdded', data: { id, kind: 'local', name: id, root: `/${id}` } } as const;
  await appendEvents(tx, newBatch('scanner'), [
    { stream: sourceStream(id), expectedVersion: 0, events: [event] },
  ]);
}

function hang(): Promise<void> {
  console.log('holding');
  return sleep(600_000);
}

if (task === 'count') {
  // Loading takes far longer than migrating, so the processes load first and then start together.
  await (url.startsWith('file:') ? import('./sqlite-driver') : import('./postgres-driver'));
  console.log('ready');
  while (!existsSync(startFile)) await sleep(1);
}
const store = await Store.open(url);
for (let done = 0; done < Number(times); done++) await store.write(countAndAppend);
if (task === 'lease') await withLease(store, 'work', {}, hang);
if (task === 'write') await store.write((tx) => countAndAppend(tx).then(hang));
await store.close();
