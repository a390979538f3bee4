import { setTimeout as sleep } from 'node:timers/promises';

type Falsy = false | null | undefined | 0 | '';

/** Gives the first truthy result of `check`. The time limit only turns a hang into a named failure. */
export async function waitFor<T>(
  check: () => T | Falsy | Promise<T | Falsy>,
  description: string,
  timeoutMs = 60_000,
): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (let pause = 10; ; pause = Math.min(pause * 1.5, 200)) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${description}.`);
    await sleep(pause);
  }
}
