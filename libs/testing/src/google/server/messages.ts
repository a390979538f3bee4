import type { IncomingHttpHeaders } from 'node:http';

export type StandInService = 'drive' | 'sheets' | 'oauth';

const FILE = /^\/drive\/v3\/files\/([^/]+)$/;
const PERMISSIONS = /^\/drive\/v3\/files\/([^/]+)\/permissions(?:\/[^/]+)?$/;

/** Each call's service, method, path and cost in quota units. */
export const ROUTES = {
  'files.list': ['drive', 'GET', /^\/drive\/v3\/files$/, 100],
  'files.get': ['drive', 'GET', FILE, 5],
  'files.download': ['drive', 'GET', FILE, 200],
  'files.update': ['drive', 'PATCH', FILE, 50],
  'permissions.list': ['drive', 'GET', PERMISSIONS, 100],
  'permissions.create': ['drive', 'POST', PERMISSIONS, 50],
  'permissions.delete': ['drive', 'DELETE', PERMISSIONS, 50],
  'changes.getStartPageToken': ['drive', 'GET', /^\/drive\/v3\/changes\/startPageToken$/, 5],
  'changes.list': ['drive', 'GET', /^\/drive\/v3\/changes$/, 100],
  'changes.watch': ['drive', 'POST', /^\/drive\/v3\/changes\/watch$/, 50],
  'channels.stop': ['drive', 'POST', /^\/drive\/v3\/channels\/stop$/, 50],
  'spreadsheets.create': ['sheets', 'POST', /^\/v4\/spreadsheets$/, 1],
  'spreadsheets.get': ['sheets', 'GET', /^\/v4\/spreadsheets\/([^/:]+)$/, 1],
  'spreadsheets.batchUpdate': ['sheets', 'POST', /^\/v4\/spreadsheets\/([^/:]+):batchUpdate$/, 1],
  'values.batchGet': ['sheets', 'GET', /^\/v4\/spreadsheets\/([^/:]+)\/values:batchGet$/, 1],
  'values.batchUpdate': ['sheets', 'POST', /^\/v4\/spreadsheets\/([^/:]+)\/values:batchUpdate$/, 1],
  auth: ['oauth', 'GET', /^\/auth$/, 0],
  token: ['oauth', 'POST', /^\/token$/, 0],
  revoke: ['oauth', 'POST', /^\/revoke$/, 0],
} as const satisfies Record<string, [StandInService, string, RegExp, number]>;

export type StandInCall = keyof typeof ROUTES;

export interface StandInRequest {
  call: StandInCall;
  service: StandInService;
  /** Any but a GET, to Drive or Sheets. */
  isWrite: boolean;
  /** The file or spreadsheet in the path, or ''. */
  id: string;
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  /** The parsed JSON or form, if there was one. */
  body: unknown;
  bodyBytes: number;
  /** When it arrived, by the stand-in's clock. */
  at: number;
  /** Null until a reply is sent. */
  status: number | null;
  /** How much of a file's content went out. */
  downloadedBytes: number;
  /** How many of a spreadsheet's cells went out. */
  cellsRead: number;
}

/** A call's name, a service's name or a test. */
export type RequestMatcher = StandInCall | StandInService | ((request: StandInRequest) => boolean);

export function matches(request: StandInRequest, matcher: RequestMatcher | undefined): boolean {
  if (typeof matcher === 'function') return matcher(request);
  return matcher === undefined || matcher === request.call || matcher === request.service;
}

export interface Answer {
  status: number;
  headers?: Record<string, string>;
  body?: Buffer;
  isFileContent?: boolean;
  /** What happens after half of the body, in place of the rest. */
  breakOff?: 'reset' | 'stall';
}

/** Thrown by a route to end the request with an error reply. */
export class Refusal extends Error {
  constructor(readonly answer: Answer) {
    super(answer.body?.toString());
  }
}

export function text(status: number, type: string, body: string): Answer {
  return { status, headers: { 'Content-Type': `${type}; charset=UTF-8` }, body: Buffer.from(body) };
}

export function json(body: unknown, status = 200): Answer {
  return text(status, 'application/json', JSON.stringify(body));
}

export function htmlPage(status: number): Answer {
  return text(status, 'text/html', `<!DOCTYPE html>\n<title>${status}</title>\n<p>Please try again.</p>`);
}

export function driveError(code: number, reason: string, message: string, domain = 'global'): Answer {
  return json({ error: { code, message, errors: [{ domain, reason, message }] } }, code);
}

export function sheetsError(code: number, status: string, message: string, reason?: string): Answer {
  return json({ error: { code, message, status, details: reason && [{ reason }] } }, code);
}

export function oauthError(status: number, error: string, description: string): Answer {
  return json({ error, error_description: description }, status);
}

export function isLoopback(address: string): boolean {
  return /^http:\/\/(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?(?:\/|$)/.test(address);
}
