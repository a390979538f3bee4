import type { IncomingMessage, ServerResponse } from 'node:http';
import { ROUTES, type Answer, type StandInCall, type StandInRequest } from './messages';

const CHUNK_BYTES = 256 * 1024;

/** Null for a route that the stand-in does not have. */
export async function readRequest(incoming: IncomingMessage, at: number): Promise<StandInRequest | null> {
  const parts: Buffer[] = [];
  for await (const part of incoming) parts.push(part as Buffer);
  const bytes = Buffer.concat(parts);
  const { pathname, searchParams: query } = new URL(incoming.url ?? '/', 'http://127.0.0.1');
  for (const [name, [service, method, pattern]] of Object.entries(ROUTES)) {
    const found = method === incoming.method ? pattern.exec(pathname) : null;
    if (!found) continue;
    return {
      call: name === 'files.get' && query.get('alt') === 'media' ? 'files.download' : (name as StandInCall),
      service,
      isWrite: method !== 'GET' && service !== 'oauth',
      id: decodeURIComponent(found[1] ?? ''),
      path: pathname,
      query,
      headers: incoming.headers,
      body: parseBody(bytes.toString(), incoming.headers['content-type']),
      bodyBytes: bytes.length,
      at,
      status: null,
      downloadedBytes: 0,
      cellsRead: 0,
    };
  }
  return null;
}

function parseBody(body: string, type = ''): unknown {
  if (type.includes('x-www-form-urlencoded')) return Object.fromEntries(new URLSearchParams(body));
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

/** Sends no faster than the client reads, so that `onSent` hears only of bytes that really went out. */
export async function sendAnswer(
  response: ServerResponse,
  { status, headers, body = Buffer.alloc(0), breakOff }: Answer,
  onSent?: (bytes: number) => void,
): Promise<void> {
  response.writeHead(status, { ...headers, 'Content-Length': body.length });
  const length = breakOff ? Math.floor(body.length / 2) : body.length;
  if (breakOff) response.flushHeaders();
  for (let start = 0; start < length && !response.destroyed; start += CHUNK_BYTES) {
    const chunk = body.subarray(start, Math.min(length, start + CHUNK_BYTES));
    onSent?.(chunk.length);
    await new Promise((resolve) => response.write(chunk, resolve));
  }
  if (breakOff === 'reset') response.destroy();
  else if (!breakOff) response.end();
}
