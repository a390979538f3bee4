import { Writable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { sendChunks } from './listening';

test('takes a chunk only when the one before is read, and lets go of the source on an abort', async () => {
  const source = { taken: 0, released: false };
  async function* chunks() {
    try {
      for (;;) yield `chunk ${++source.taken}`;
    } finally {
      source.released = true;
    }
  }
  let finishWrite;
  const slowClient = new Writable({
    highWaterMark: 1,
    write: (_chunk, _encoding, done) => (finishWrite = done),
  });
  const closed = new AbortController();

  const sending = sendChunks(slowClient, chunks(), closed.signal);
  await turn();
  expect(source.taken).toBe(1);
  finishWrite();
  await turn();
  expect(source.taken).toBe(2);

  closed.abort();
  await sending;
  expect(source).toEqual({ taken: 2, released: true });
});
