import type { MethodOptions } from '@googleapis/drive';
import { codeOf, messageOf } from '@ledgerline/domain';
import type { z } from 'zod';
import { GoogleError } from '../google-error';
import { cancelled, onAbort, throwIfCancelled } from './cancellation';

export interface ConnectionOptions {
  /** One root for Drive, Sheets and sign-in, in place of Google's hosts. No other origin is then contacted. */
  rootUrl?: string | null;
  /** The unit of every wait; 1000 by default. A quota's minute is 60 of them. */
  retryBaseMs?: number;
  /** How long Google may stay silent: by default 20 seconds, or 3 minutes for a call that moves cells. */
  timeoutMs?: number;
  /** Ends every wait and request, at shutdown. */
  signal?: AbortSignal;
}

export const DEFAULT_RETRY_BASE_MS = 1000;

export type Service = 'Google Drive' | 'Google Sheets' | 'Google sign-in';

export type RequestOptions = MethodOptions & { responseType: 'stream'; headers: Record<string, string> };

/** Makes one request with Google's client, which must be given these options. */
export type Send = (options: RequestOptions) => Promise<{ status: number; headers: unknown; data: unknown }>;

export interface Request {
  service: Service;
  send: Send;
  headers?: Record<string, string>;
  /** Sheets can take minutes over many cells before it says anything. */
  isSlow?: boolean;
  signal?: AbortSignal;
}

export interface Reply {
  service: Service;
  status: number;
  header(name: string): string | null;
  /** Ends the request when it is read to the end or abandoned part-way. */
  body: AsyncGenerator<Buffer, void>;
  close(): void;
}

export const TIMED_OUT = 'timeout';

const TIMEOUT_MS = 20_000;
const SLOW_TIMEOUT_MS = 180_000;
const LOOPBACK = [/^https?:\/\/(?:127(?:\.\d+){3}|localhost|\[::1\])[:/]/];

/** One request, with no retry. The time-out measures silence, so it never cuts a long download. */
export async function exchange(connection: ConnectionOptions, request: Request): Promise<Reply> {
  const { service } = request;
  const signals = [connection.signal, request.signal];
  throwIfCancelled(signals);
  const timeoutMs = connection.timeoutMs ?? (request.isSlow ? SLOW_TIMEOUT_MS : TIMEOUT_MS);
  const controller = new AbortController();
  let failure: GoogleError | undefined;
  const close = (cause?: GoogleError): void => {
    failure ??= cause;
    release();
    controller.abort();
  };
  const release = onAbort(signals, () => close(cancelled()));

  async function watched<T>(step: () => Promise<T>): Promise<T> {
    if (failure) throw failure;
    const timer = setTimeout(() => close(unreachable(service, TIMED_OUT)), timeoutMs);
    try {
      return await step();
    } catch (error) {
      close();
      throw failure ?? networkFailure(service, error);
    } finally {
      clearTimeout(timer);
    }
  }

  async function* read(data: unknown): AsyncGenerator<Buffer, void> {
    try {
      if (typeof data !== 'object' || data === null) return;
      const chunks = (data as AsyncIterable<Buffer>)[Symbol.asyncIterator]();
      for (;;) {
        const chunk = await watched(() => chunks.next());
        if (chunk.done) return;
        yield chunk.value;
      }
    } finally {
      close();
    }
  }

  const { status, headers, data } = await watched(() =>
    request.send({
      ...confinedTo(connection.rootUrl),
      headers: request.headers ?? {},
      signal: controller.signal,
      responseType: 'stream',
      validateStatus: () => true,
      retry: false,
      noProxy: LOOPBACK,
    }),
  );
  return {
    service,
    status,
    header: (name) => (headers as Headers).get(name),
    body: read(data),
    close: () => close(),
  };
}

/** The root URL is passed with each call, because Google's client drops its path if given it once. */
function confinedTo(rootUrl: string | null | undefined): MethodOptions {
  if (!rootUrl) return {};
  const { origin } = new URL(rootUrl);
  return {
    rootUrl,
    redirect: 'manual',
    adapter: (options, send) => {
      if (options.url.origin === origin) return send(options);
      throw Object.assign(new Error('Another origin'), { code: 'OUTSIDE_LEDGERLINE_GOOGLE_URL' });
    },
  };
}

function networkFailure(service: Service, error: unknown): GoogleError {
  const code = codeOf(error) ?? /\bE[A-Z_]{4,}\b/.exec(messageOf(error))?.[0];
  return unreachable(service, code ?? 'connection lost');
}

function unreachable(service: Service, reason: string): GoogleError {
  const message = `${service} did not answer (${reason}). Check the network connection and try again.`;
  return new GoogleError('unavailable', message, { reason });
}

export function badResponse(reply: Pick<Reply, 'service' | 'status'>, problem: string): GoogleError {
  const message = `${reply.service} sent ${problem}. Try again, and check any proxy in between.`;
  return new GoogleError('bad-response', message, { status: reply.status });
}

/** The body as JSON, or undefined if it is anything else. */
export async function jsonOf(reply: Reply): Promise<unknown> {
  return jsonIn(await textOf(reply));
}

export async function textOf(reply: Reply): Promise<string> {
  const parts: Buffer[] = [];
  for await (const chunk of reply.body) parts.push(chunk);
  return Buffer.concat(parts).toString();
}

export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function bodyOf<T>(schema: z.ZodType<T>): (reply: Reply) => Promise<T> {
  return async (reply) => {
    const parsed = schema.safeParse(await jsonOf(reply));
    if (parsed.success) return parsed.data;
    throw badResponse(reply, 'a reply that is cut off or not the expected JSON');
  };
}

export function isSuccess(reply: Reply): boolean {
  return reply.status >= 200 && reply.status < 300;
}
