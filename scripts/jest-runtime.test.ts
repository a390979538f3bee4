import { setImmediate as nextTurn } from 'node:timers/promises';

describe('a lazy import', () => {
  let endFirst;
  const firstEnded = new Promise((resolve) => (endFirst = resolve));

  test.concurrent('works in the concurrent test that ends first', async () => {
    await expect(import('node:os')).resolves.toHaveProperty('tmpdir');
    endFirst();
  });

  test.concurrent('works in the concurrent test that goes on', async () => {
    await firstEnded;
    await nextTurn();
    await expect(import('node:os')).resolves.toHaveProperty('tmpdir');
  });
});

describe('work that a hook leaves running, as it does a job queue,', () => {
  const attempts = [];
  let working;
  beforeAll(() => {
    working = (async () => {
      for (let step = 0; step < 100; step++) await attempts.push(import('node:os').catch((error) => error));
    })();
  });

  test('can import before the next test has begun', async () => {
    await working;
    for (const loaded of await Promise.all(attempts)) expect(loaded).toHaveProperty('tmpdir');
  });
});
