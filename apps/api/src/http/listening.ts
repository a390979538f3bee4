import { once } from 'node:events';
import type { Server, ServerResponse } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { codeOf, invalid, messageOf, unavailable } from '@ledgerline/domain';

export interface ListenAddress {
  host: string;
  /** 0 takes any free port. */
  port: number;
}

/** The injection token of the signal that aborts when the server begins to stop. */
export const STOPPING = Symbol('Stopping');

/** How long the requests under way get to finish when the server stops. */
const GRACE_MS = 2000;
const IDLE_SWEEP_MS = 20;

/** Gives the address that the server can be reached at. */
export async function listen(server: Server, { host, port }: ListenAddress): Promise<string> {
  // Node would take a blank host for every interface.
  if (host.trim() === '') throw invalid('The host is blank. Give an address, such as 127.0.0.1.');
  const shownHost = isIPv6(host) ? `[${host}]` : host;
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw unavailable(`Cannot listen on ${shownHost}:${port}: ${whyNotListening(error)}.`);
  }
  return `http://${shownHost}:${(server.address() as AddressInfo).port}`;
}

function whyNotListening(error: unknown): string {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return 'the port is in use. Stop the program that has it, or choose another with --port';
    case 'EACCES':
      return 'this user may not take that port. Choose one above 1023 with --port';
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return 'that is not an address of this machine. Check --host';
    default:
      return messageOf(error).replace(/\.$/, '');
  }
}

/** Stops listening, lets brief requests finish, and then cuts whatever is still open. */
export async function drain(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), IDLE_SWEEP_MS);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  clearTimeout(deadline);
}

/** For long responses: aborts when the client goes away or the server stops. */
export function untilClosed(response: ServerResponse, stopping: AbortSignal): AbortSignal {
  const closed = new AbortController();
  const abort = (): void => {
    stopping.removeEventListener('abort', abort);
    closed.abort();
  };
  stopping.addEventListener('abort', abort);
  response.once('close', abort);
  if (stopping.aborted || response.closed) abort();
  return closed.signal;
}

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
