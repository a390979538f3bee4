import { once } from 'node:events';
import { openAt, scanHandlers, type Place } from './queue.fixture';

// A worker whose jobs never end by themselves.
const queue = await openAt(JSON.parse(process.argv[2] ?? '') as Place);
const alive = setInterval(() => undefined, 1000);
process.once('SIGTERM', () => void queue.close().then(() => clearInterval(alive)));
const handlers = scanHandlers(({ signal }) => {
  console.log('started');
  return once(signal, 'abort');
});
queue.work('scan', handlers, 2);
