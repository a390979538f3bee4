import { ownTimeZone } from '@ledgerline/domain';
import createClient, { defaultPathSerializer } from 'openapi-fetch';
import type { FetchOptions } from 'openapi-fetch';
import { noteRequest } from './double-clicks';
import type { components } from './generated/openapi';
import type { Answer, Arguments, Method, Route } from './routes';

export type Params = Readonly<Record<string, string | number | boolean | null | undefined>>;

const UNREACHABLE = 'Ledgerline cannot be reached. Check the connection, and that the server is running.';
/** What a reverse proxy answers for a server that is down. */
const GATEWAY_STATUSES = [502, 503, 504];

type Problem = components['schemas']['Problem'];

/** A failed request. The status is 0 without an answer. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly reason?: Problem['reason'],
  ) {
    super(message);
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

function queryOf(params: object): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(params)) {
    if (value !== undefined && value !== null && value !== '') search.set(name, String(value));
  }
  return search.toString();
}

export function withParams(path: string, params: Params): string {
  const query = queryOf(params);
  return query ? `${path}?${query}` : path;
}

/** The dates in a query mean the days where the person is. */
export function withTimeZone<Filter extends { q?: unknown }>(filter: Filter): Filter {
  return typeof filter.q === 'string' && /\d{4}/.test(filter.q)
    ? { ...filter, timeZone: ownTimeZone() }
    : filter;
}

function partsOf(route: string, input: object = {}): { path: Params; query: Params; body: unknown } {
  const { body, ...path } = input as Params;
  const query = Object.fromEntries(Object.entries(path).filter(([name]) => !route.includes(`{${name}}`)));
  return { path, query: withTimeZone(query), body };
}

/** For a link, a picture or a stream, and as the key of a query. */
export function urlOf<R extends Route>(route: R, ...[input]: Arguments<R, 'get', never>): string {
  const { path, query } = partsOf(route, input);
  return withParams(defaultPathSerializer(route, path), query);
}

export function coverUrl(of: 'albums' | 'artists' | 'tracks', id: string, size: number): string {
  return urlOf(`/api/${of}/{id}/cover`, { id, size, optional: true });
}

/** Gives the response of a success, and throws an `ApiError` for anything else. */
export async function request(target: Request | string, init?: RequestInit): Promise<Response> {
  const asked = new Request(target, init);
  asked.headers.set('X-Ledgerline-Client', 'web');
  noteRequest(asked);
  const response = await fetch(asked).catch((error: unknown) => {
    if (asked.signal.aborted) throw error;
    throw new ApiError(0, UNREACHABLE);
  });
  if (response.ok) return response;
  if (response.status === 401) signedOutListeners.forEach((listener) => listener());
  throw await errorOf(response);
}

async function errorOf(response: Response): Promise<ApiError> {
  const { status } = response;
  const problem = (await response.json().catch(() => null)) as Partial<Problem> | null;
  if (typeof problem?.detail === 'string') return new ApiError(status, problem.detail, problem.reason);
  return GATEWAY_STATUSES.includes(status)
    ? new ApiError(0, UNREACHABLE)
    : new ApiError(status, `The server answered with error ${status}. Try again in a moment.`);
}

type Options = Pick<RequestInit, 'signal' | 'keepalive'>;
type AnyOperation = { parameters: object; requestBody: { content: { 'application/json': unknown } } };

// `send` gives it its types, because its own let a misspelt field of a body through.
const client = createClient<Record<string, Record<Method, AnyOperation>>>({
  fetch: request,
  querySerializer: queryOf,
  bodySerializer: (body: unknown) => (body instanceof Blob ? body : JSON.stringify(body)),
});

/** `api`, for a caller that also needs the status. */
export async function send<M extends Method, R extends Route<M>>(
  method: M,
  route: R,
  ...[input, options]: Arguments<R, M, Options>
): Promise<{ answer: Answer<R, M>; status: number }> {
  const { body, ...params } = partsOf(route, input);
  const headers = body instanceof Blob ? { 'Content-Type': null } : {};
  const { data, response } = await client.request<Method, string, FetchOptions<AnyOperation>>(method, route, {
    params,
    body,
    headers,
    ...options,
  });
  return { answer: data as Answer<R, M>, status: response.status };
}

const sending =
  <M extends Method>(method: M) =>
  async <R extends Route<M>>(route: R, ...rest: Arguments<R, M, Options>): Promise<Answer<R, M>> =>
    (await send(method, route, ...rest)).answer;

export const api = {
  get: sending('get'),
  post: sending('post'),
  put: sending('put'),
  patch: sending('patch'),
  delete: sending('delete'),
};
