import { driveError, htmlPage, json, oauthError, sheetsError, text } from './messages';
import type { Answer, StandInRequest } from './messages';

interface Fault {
  /** The requests that can meet this fault. */
  fits(request: StandInRequest): boolean;
  /** `apply` carries the request out and gives its true answer. */
  answer(request: StandInRequest, apply: () => Answer): Answer | 'reset' | 'hang';
  /** The client cannot tell whether a write was applied, so the fault may come before or after it. */
  isAmbiguous?: true;
}

type Fits = Fault['fits'];

const drive: Fits = ({ service }) => service === 'drive';
const sheets: Fits = ({ service }) => service === 'sheets';
const api: Fits = ({ service }) => service !== 'oauth';
const anyCall: Fits = ({ call }) => call !== 'auth';
const download: Fits = ({ call }) => call === 'files.download';
const token: Fits = ({ call }) => call === 'token';
const batch: Fits = ({ call }) => call === 'spreadsheets.batchUpdate';
const cells: Fits = ({ call }) => call.startsWith('values.');

const fixed = (fits: Fits, answer: Answer): Fault => ({ fits, answer: () => answer });
const perApi = (forDrive: Answer, forSheets: Answer): Fault => ({
  fits: api,
  answer: ({ service }) => (service === 'drive' ? forDrive : forSheets),
});
const ambiguous = (answer: Fault['answer']): Fault => ({ fits: anyCall, answer, isAmbiguous: true });
const outage = (code: number, status: string): Fault =>
  ambiguous(({ service }) =>
    service === 'drive'
      ? driveError(code, 'backendError', 'Backend Error')
      : sheetsError(code, status, 'The service is currently unavailable.'),
  );
const usageLimit = (code: number, reason: string, message: string): Answer =>
  driveError(code, reason, message, 'usageLimits');
const invalid = (message: string): Answer => sheetsError(400, 'INVALID_ARGUMENT', message);
const denied = (message: string, reason?: string): Answer =>
  sheetsError(403, 'PERMISSION_DENIED', message, reason);

export const ANSWERS = {
  driveUnauthenticated: driveError(401, 'authError', 'Invalid Credentials'),
  sheetsUnauthenticated: sheetsError(
    401,
    'UNAUTHENTICATED',
    'Request had invalid authentication credentials.',
  ),
  driveRateLimit: usageLimit(403, 'userRateLimitExceeded', 'User rate limit exceeded.'),
  sheetsRateLimit: sheetsError(429, 'RESOURCE_EXHAUSTED', 'Quota exceeded.', 'RATE_LIMIT_EXCEEDED'),
  scopeInsufficient: denied(
    'Request had insufficient authentication scopes.',
    'ACCESS_TOKEN_SCOPE_INSUFFICIENT',
  ),
  permissionDenied: denied('The caller does not have permission'),
  sheetsNotFound: sheetsError(404, 'NOT_FOUND', 'Requested entity was not found.'),
  pageTokenRefused: driveError(400, 'invalid', 'Invalid Value'),
  notDownloadable: driveError(
    403,
    'fileNotDownloadable',
    'Only files with binary content can be downloaded.',
  ),
  notInSharedDrive: driveError(403, 'teamDriveMembershipRequired', 'This requires shared drive membership.'),
  notOwnFile: driveError(403, 'appNotAuthorizedToFile', 'The app has no access.'),
  notAnEditor: driveError(
    403,
    'insufficientFilePermissions',
    'The user does not have sufficient permissions.',
  ),
  invalidGrant: oauthError(400, 'invalid_grant', 'Token has been expired or revoked.'),
  invalidClient: oauthError(401, 'invalid_client', 'The OAuth client was not found.'),
};

export const CELL_TOO_LARGE =
  'Your input contains more than the maximum of 50000 characters in a single cell.';
export const TITLE_TOO_LONG = 'The sheet name cannot be greater than 100 characters.';

export function titleTaken(title: string): string {
  return `A sheet with the name "${title}" already exists. Please enter another name.`;
}

export function fileNotFound(id: string): Answer {
  return driveError(404, 'notFound', `File not found: ${id}.`);
}

export const FAULTS = {
  unauthenticated: perApi(ANSWERS.driveUnauthenticated, ANSWERS.sheetsUnauthenticated),
  'rate-limit': perApi(usageLimit(429, 'rateLimitExceeded', 'Rate limit exceeded.'), ANSWERS.sheetsRateLimit),
  'user-rate-limit-403': fixed(drive, ANSWERS.driveRateLimit),
  'rate-limit-403': fixed(drive, usageLimit(403, 'rateLimitExceeded', 'Rate limit exceeded.')),
  'daily-limit': fixed(drive, usageLimit(403, 'dailyLimitExceeded', 'Daily limit exceeded.')),
  'storage-quota': fixed(
    drive,
    usageLimit(403, 'storageQuotaExceeded', 'The storage quota has been exceeded.'),
  ),
  'permission-denied': perApi(ANSWERS.notAnEditor, ANSWERS.permissionDenied),
  'app-not-authorized': fixed(drive, ANSWERS.notOwnFile),
  'download-quota': fixed(download, driveError(403, 'downloadQuotaExceeded', 'Download quota exceeded.')),
  'automated-queries': fixed(
    download,
    text(
      403,
      'text/html',
      '<html><title>Sorry...</title><p>Your network may be sending automated queries.</p></html>',
    ),
  ),
  'abusive-file': fixed(download, driveError(403, 'cannotDownloadAbusiveFile', 'This file may be malware.')),
  'not-downloadable': fixed(download, ANSWERS.notDownloadable),
  'scope-insufficient': fixed(api, ANSWERS.scopeInsufficient),
  'api-disabled': fixed(api, denied('The API has not been used in this project.', 'SERVICE_DISABLED')),
  'not-found': {
    fits: api,
    answer: ({ service, id }) => (service === 'drive' ? fileNotFound(id) : ANSWERS.sheetsNotFound),
  },
  'bad-request': perApi(driveError(400, 'badRequest', 'Bad Request'), invalid('Invalid request.')),
  'page-token-refused': fixed(({ query }) => query.has('pageToken'), ANSWERS.pageTokenRefused),
  'incomplete-search': fixed(
    ({ call }) => call === 'files.list',
    json({ kind: 'drive#fileList', files: [], incompleteSearch: true }),
  ),
  'unparsable-range': fixed(cells, invalid("Unable to parse range: 'Gone'!A1")),
  'no-grid': fixed(batch, invalid('Invalid requests[0].appendCells: No grid with id: 7')),
  'exceeds-grid': fixed(
    cells,
    invalid('Range (T!A1001) exceeds grid limits. Max rows: 1000, max columns: 26'),
  ),
  'after-last-row': fixed(
    batch,
    invalid('Invalid requests[0].updateCells: GridCoordinate.rowIndex[5] is after last row in grid[4]'),
  ),
  'title-taken': fixed(batch, invalid(`Invalid requests[0].addSheet: ${titleTaken('T')}`)),
  'title-too-long': fixed(batch, invalid(`Invalid requests[0].addSheet: ${TITLE_TOO_LONG}`)),
  'cell-too-large': fixed((request) => sheets(request) && request.isWrite, invalid(CELL_TOO_LARGE)),
  'invalid-grant': fixed(token, ANSWERS.invalidGrant),
  'invalid-client': fixed(token, ANSWERS.invalidClient),
  'error-500': outage(500, 'INTERNAL'),
  'error-502': ambiguous(() => htmlPage(502)),
  'error-503': outage(503, 'UNAVAILABLE'),
  'error-504': outage(504, 'DEADLINE_EXCEEDED'),
  'html-404': fixed(anyCall, htmlPage(404)),
  'html-200': ambiguous(() => htmlPage(200)),
  'cut-off-200': ambiguous(() => text(200, 'application/json', '{"kind":"drive#fileList","files":[{"id":"1')),
  'empty-200': ambiguous(() => json({})),
  'connection-reset': ambiguous(() => 'reset'),
  /** No reply ever comes, so give the client a short time-out. */
  hang: ambiguous(() => 'hang'),
  // These three spoil the true reply, so the request is always applied.
  'reset-mid-body': ambiguous((_, apply) => ({ ...apply(), breakOff: 'reset' })),
  'stall-mid-body': ambiguous((_, apply) => ({ ...apply(), breakOff: 'stall' })),
  'short-range': {
    fits: (request) => download(request) && request.headers.range !== undefined,
    answer(_, apply) {
      const whole = apply();
      return whole.status === 206
        ? { ...whole, body: whole.body?.subarray(0, whole.body.length >> 1) }
        : whole;
    },
  },
} satisfies Record<string, Fault>;

export type FaultName = keyof typeof FAULTS;

export interface FaultChoice {
  fault: FaultName;
  /** With 'after', the request is applied and only its reply is lost. The default is 'before'. */
  when?: 'before' | 'after';
}

export const FAULT_NAMES = Object.keys(FAULTS) as FaultName[];

/** Every fault that Google could give this request, for a simulation to pick from. */
export function faultsFor(request: StandInRequest): FaultChoice[] {
  return FAULT_NAMES.flatMap((fault): FaultChoice[] => {
    const definition: Fault = FAULTS[fault];
    if (!definition.fits(request)) return [];
    return request.isWrite && definition.isAmbiguous ? [{ fault }, { fault, when: 'after' }] : [{ fault }];
  });
}

export function answerWithFault(
  { fault, when }: FaultChoice,
  request: StandInRequest,
  apply: () => Answer,
): ReturnType<Fault['answer']> {
  const applied = when === 'after' ? apply() : undefined;
  return FAULTS[fault].answer(request, () => applied ?? apply());
}
