import { once } from 'node:events';
import type { ServerResponse } from 'node:http';

/** Writes no faster than the client reads, and stops taking chunks when `signal` aborts. */
export async function sendChunks(
  response: ServerResponse,
  chunks: AsyncIterable<string | Uint8Array>,
  signal: AbortSignal,
): Promise<void> {
  try {
    for await (const chunk of chunks) {
      signal.throwIfAborted();
      if (!response.write(chunk)) await once(response, 'drain', { signal });
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}
