import { isUnreachable } from '../../api/client';

/** About a minute, which outlasts the audio in hand, so a restart or a tunnel goes unheard. */
const RETRY_WAITS_MS = [250, 1000, ...Array<number>(20).fill(3000)];

/** Asks again while the server cannot be reached. */
export async function patiently<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
  for (const wait of RETRY_WAITS_MS) {
    try {
      return await ask();
    } catch (error) {
      if (!isUnreachable(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
  }
  return ask();
}
