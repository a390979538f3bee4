import { withoutCommands } from '@ledgerline/domain';

export type Params = Readonly<Record<string, string | number | boolean | null | undefined>>;

export interface Items<Item> {
  items: Item[];
}

export interface RequestOptions {
  params?: Params;
  /** Sent as JSON, unless it is a file. */
  body?: unknown;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  /** Lets the request outlive the page. */
  keepalive?: boolean;
}

const UNREACHABLE = 'Ledgerline cannot be reached. Check the connection, and that the server is running.';
/** What a reverse proxy answers for a server that is down. */
const GATEWAY_STATUSES = [502, 503, 504];

/** A failed request. Its message is the `detail`, less any command to type. The status is 0 without an answer. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly detail: string,
  ) {
    super(withoutCommands(detail));
  }
}

export function isNotFound(error: unknown): boolean {
  return error instanceof ApiError && error.status === 404;
}

export function isUnreachable(error: unknown): boolean {
  return error instanceof ApiError && error.status === 0;
}

const signedOutListeners = new Set<() => void>();

/** Calls the listener whenever the server answers 401. Gives the function that stops it. */
export function onSignedOut(listener: () => void): () => void {
  signedOutListeners.add(listener);
  return () => void signedOutListeners.delete(listener);
}

export function withParams(path: string, params: Params = {}): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(params)) {
    if (value !== undefined && value !== null && value !== '') search.set(name, String(value));
  }
  const text = search.toString();
  return text ? `${path}?${text}` : path;
}

/** Gives the response of a success, and throws an `ApiError` for anything else. */
export async function request(method: string, path: string, options: RequestOptions = {}): Promise<Response> {
  const { params, body, headers, signal, keepalive } = options;
  const isJson = body !== undefined && !(body instanceof Blob);
  const response = await fetch(withParams(path, params), {
    method,
    signal,
    keepalive,
    body: isJson ? JSON.stringify(body) : body,
    headers: {
      'X-Ledgerline-Client': 'web',
      ...(isJson && { 'Content-Type': 'application/json' }),
      ...headers,
    },
  }).catch((error: unknown) => {
    if (signal?.aborted) throw error;
    throw new ApiError(0, UNREACHABLE);
  });
  if (response.ok) return response;
  if (response.status === 401) signedOutListeners.forEach((listener) => listener());
  throw await errorOf(response);
}

async function errorOf(response: Response): Promise<ApiError> {
  const { status } = response;
  const problem = (await response.json().catch(() => null)) as { detail?: unknown } | null;
  if (typeof problem?.detail === 'string') return new ApiError(status, problem.detail);
  return GATEWAY_STATUSES.includes(status)
    ? new ApiError(0, UNREACHABLE)
    : new ApiError(status, `The server answered with error ${status}. Try again in a moment.`);
}

async function json<Answer>(method: string, path: string, options: RequestOptions): Promise<Answer> {
  const text = await (await request(method, path, options)).text();
  return (text ? JSON.parse(text) : undefined) as Answer;
}

const sending =
  (method: string) =>
  <Answer = unknown>(path: string, body?: unknown, params?: Params): Promise<Answer> =>
    json(method, path, { body, params });

export const api = {
  get: <Answer>(path: string, params?: Params, signal?: AbortSignal): Promise<Answer> =>
    json('GET', path, { params, signal }),
  post: sending('POST'),
  put: sending('PUT'),
  patch: sending('PATCH'),
  delete: sending('DELETE'),
};
