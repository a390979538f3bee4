import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';

/** ffmpeg asks for all the rest of a file, and hangs up when it seeks. So the steps begin small, and grow. */
const STEP_BYTES = { first: 128 * 1024, largest: 4096 * 1024 };

/** A file elsewhere, of which any range can be had. Both ends are included. */
export interface RangedInput {
  size: number;
  read(range: { start: number; end: number }, signal: AbortSignal): Promise<AsyncIterable<Uint8Array>>;
}

async function* bytesFrom(input: RangedInput, from: number, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  for (let [start, step] = [from, STEP_BYTES.first]; start < input.size;) {
    const end = Math.min(start + step, input.size);
    yield* await input.read({ start, end: end - 1 }, signal);
    [start, step] = [end, Math.min(step * 2, STEP_BYTES.largest)];
  }
}

/**
 * Lends ffmpeg a secret address on the loopback, since it cannot seek in a pipe. `onFailure` must stop it, or it
 * would take a broken download for the file's end.
 */
export async function serveInput(
  input: RangedInput,
  onFailure: (error: unknown) => void,
): Promise<{ address: string; close: () => void }> {
  const path = `/${randomBytes(16).toString('hex')}`;
  const answer = (request: IncomingMessage, response: ServerResponse): void => {
    const start = Number(/^bytes=(\d+)-/.exec(request.headers.range ?? '')?.[1] ?? 0);
    if (request.url !== path || start >= input.size)
      return void response.writeHead(request.url === path ? 416 : 404).end();
    const left = new AbortController();
    response.on('close', () => left.abort());
    response.writeHead(206, {
      'Accept-Ranges': 'bytes',
      'Content-Length': input.size - start,
      'Content-Range': `bytes ${start}-${input.size - 1}/${input.size}`,
    });
    const reported = async function* (): AsyncGenerator<Uint8Array> {
      try {
        yield* bytesFrom(input, start, left.signal);
      } catch (error) {
        if (!left.signal.aborted && !response.destroyed) onFailure(error);
        throw error;
      }
    };
    pipeline(reported, response).catch(() => undefined);
  };
  const server = createServer(answer).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`,
    close: () => server.close().closeAllConnections(),
  };
}
