import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { pipeline, type Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import {
  codeOf,
  credentialsOf,
  LedgerlineError,
  parseWebUrl,
  plainAddress,
  tooLarge,
  unavailable,
} from '@ledgerline/domain';
import type { Guard } from './guarded-request';

export const MAX_REDIRECTS = 5;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);
const CAUSES = new Map([
  ['ENOTFOUND', 'there is no such host'],
  ['EAI_AGAIN', 'its name could not be looked up'],
  ['ECONNREFUSED', 'it refused the connection'],
  ['ECONNRESET', 'it broke the connection off'],
  ['Z_BUF_ERROR', 'its answer is cut off'],
  ['Z_DATA_ERROR', 'its answer is damaged'],
]);

export interface FetchOptions extends Guard {
  /** Counted after decompression. */
  maxBytes: number;
  /** For all of it: every redirect, and the body. */
  timeoutMs: number;
  /** The body may take any time, as a station's does. */
  isEndless?: boolean;
  headers?: OutgoingHttpHeaders;
  /** `user:password`, sent only to the first address's own origin. One in the address itself comes first. */
  credentials?: string | null;
  /** A whole Authorization header, which likewise stays with that origin. */
  authorization?: string;
  /** Makes it a POST. */
  body?: string;
  /** Statuses that `read` deals with, and that are otherwise failures. */
  expected?: readonly number[];
  signal?: AbortSignal;
}

export interface Fetched {
  /** Where the redirects ended. */
  url: string;
  status: number;
  /** True for a 304, whose body is empty. */
  notModified: boolean;
  headers: IncomingHttpHeaders;
  body: AsyncIterable<Uint8Array>;
}

/**
 * Fetches an address that a user supplied, lets `read` have the answer, and closes the connection. Errors
 * name the host alone, since a path or a query can hold a secret.
 */
export async function fetchAddress<T>(
  start: URL,
  options: FetchOptions,
  read: (fetched: Fetched) => Promise<T>,
): Promise<T> {
  const { guardedRequest } = await import('./guarded-request');
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, ...(options.signal ? [options.signal] : [])]);
  let url = start;
  const timer = setTimeout(() => {
    stop.abort(unreachable(url, `it took longer than the limit of ${options.timeoutMs / 1000} s`));
  }, options.timeoutMs);
  const explain = (error: unknown): never => {
    signal.throwIfAborted();
    if (error instanceof LedgerlineError) throw error;
    const code = codeOf(error) ?? 'unknown';
    throw unreachable(url, CAUSES.get(code) ?? `the connection failed (${code})`);
  };
  try {
    for (let redirects = 0; ; redirects++) {
      signal.throwIfAborted();
      const response = await guardedRequest(
        url,
        headersFor(url, start, options),
        options,
        signal,
        options.body,
      ).catch(explain);
      const { statusCode = 0, headers } = response;
      if (REDIRECT_STATUSES.includes(statusCode)) {
        response.destroy();
        url = redirectTarget(url, headers.location, redirects);
        continue;
      }
      if (![200, 304, ...(options.expected ?? [])].includes(statusCode)) throw refusal(url, statusCode);
      if (options.isEndless) clearTimeout(timer);
      const body = bodyOf(url, response, options.maxBytes, explain);
      return await read({
        url: plainAddress(url),
        status: statusCode,
        notModified: statusCode === 304,
        headers,
        body,
      });
    }
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}

function headersFor(url: URL, start: URL, options: FetchOptions): OutgoingHttpHeaders {
  const isUpgrade = start.protocol === 'http:' && url.protocol === 'https:' && url.host === start.host;
  const isHome = url.origin === start.origin || isUpgrade;
  const credentials = credentialsOf(url) ?? (isHome ? (credentialsOf(start) ?? options.credentials) : null);
  return {
    'User-Agent': 'Ledgerline',
    Accept: '*/*',
    'Accept-Encoding': 'gzip, br',
    ...options.headers,
    ...(isHome && options.authorization && { Authorization: options.authorization }),
    ...(credentials && { Authorization: `Basic ${Buffer.from(credentials).toString('base64')}` }),
  };
}

function redirectTarget(from: URL, location: string | undefined, redirects: number): URL {
  if (redirects >= MAX_REDIRECTS) throw unreachable(from, `it redirects more than ${MAX_REDIRECTS} times`);
  // Node reads a header as Latin-1, and servers send UTF-8.
  const target = parseWebUrl(Buffer.from(location ?? '', 'latin1').toString(), plainAddress(from));
  if (!target) throw unreachable(from, 'it redirects to something that is not an http or https address');
  return target;
}

async function* bodyOf(
  url: URL,
  response: IncomingMessage,
  maxBytes: number,
  explain: (error: unknown) => never,
): AsyncGenerator<Uint8Array> {
  const overLimit = `The answer from ${url.host} is larger than the limit of ${mebibytes(maxBytes)}. Check the address.`;
  if (Number(response.headers['content-length']) > maxBytes) throw tooLarge(overLimit);
  const decoder = DECODERS.get(response.headers['content-encoding']?.trim().toLowerCase() ?? '');
  // A failure of either stream reaches the reader through the last one.
  const decoded: Readable = decoder ? pipeline(response, decoder(), () => undefined) : response;
  try {
    yield* limitBytes(decoded, maxBytes, overLimit);
  } catch (error) {
    explain(error);
  }
}

function refusal(url: URL, status: number): LedgerlineError {
  if (status !== 401) return unreachable(url, `it answered with HTTP ${status}`);
  return unavailable(
    `${url.host} wants a valid user name and password. Put them in the address, as in ${url.protocol}//NAME:PASSWORD@${url.host}/….`,
  );
}

function unreachable(url: URL, cause: string): LedgerlineError {
  return unavailable(`Cannot fetch from ${url.host}: ${cause}. Check the address, or try again later.`);
}

export const MIB = 1024 * 1024;

export function mebibytes(bytes: number): string {
  return `${Number((bytes / MIB).toFixed(2))} MiB`;
}

/** Passes chunks on, and fails with the message as soon as they add up to more than `maxBytes`. */
export async function* limitBytes(
  chunks: AsyncIterable<Uint8Array>,
  maxBytes: number,
  message: string,
): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    if (total > maxBytes) throw tooLarge(message);
    yield chunk;
  }
}
