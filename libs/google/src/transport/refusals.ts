import { z } from 'zod';
import { GoogleError, LOGIN_HINT, REASONS, type GoogleFault } from '../google-error';
import { badResponse, jsonIn, textOf, type Reply } from './exchange';

const reasons = z.array(z.object({ reason: z.string().optional() })).catch([]);
const errorBody = z.object({
  error: z.object({
    message: z.string().catch(''),
    status: z.string().optional().catch(undefined),
    errors: reasons,
    details: reasons,
  }),
});

const FAULT_BY_REASON = new Map<string | undefined, GoogleFault>([
  ['userRateLimitExceeded', 'rate-limited'],
  ['rateLimitExceeded', 'rate-limited'],
  ['RATE_LIMIT_EXCEEDED', 'rate-limited'],
  ['dailyLimitExceeded', 'quota-spent'],
  ['storageQuotaExceeded', 'quota-spent'],
  [REASONS.downloadQuota, 'file-refused'],
  ['cannotDownloadAbusiveFile', 'file-refused'],
  ['cannotDownloadFile', 'file-refused'],
  ['fileNotDownloadable', 'file-refused'],
  ['ACCESS_TOKEN_SCOPE_INSUFFICIENT', 'setup'],
  ['insufficientPermissions', 'setup'],
  ['SERVICE_DISABLED', 'setup'],
  ['accessNotConfigured', 'setup'],
]);

/** Sheets' bad requests differ only in their messages. */
const FAULT_BY_WORDS: readonly [RegExp, GoogleFault][] = [
  [/Unable to parse range|No (?:grid|sheet) with id/i, 'tab-missing'],
  [/exceeds grid limits|is after last (?:row|column)|that doesn't exist/i, 'outside-grid'],
  [/sheet with the name .* already exists|sheet name cannot be/i, 'title-refused'],
];

const MAX_QUOTED_LENGTH = 200;

/** Turns an error reply about `subject` into our own error. `token` is blanked, should a gateway echo it. */
export async function refusalOf(reply: Reply, subject: string, token: string): Promise<GoogleError> {
  const { status } = reply;
  const body = await textOf(reply).catch(() => '');
  const error = errorBody.safeParse(jsonIn(body)).data?.error;
  if (!error && status === 403 && /automated\s+queries/i.test(body)) {
    const message = `${reply.service} refuses this machine's requests for a while, as automated queries. Ledgerline has slowed down.`;
    return new GoogleError('rate-limited', message, { status, reason: REASONS.automatedQueries });
  }
  // A 404 without Google's error body comes from a gateway, and does not mean that the file is deleted.
  const isTelling = status >= 500 || [401, 408, 429].includes(status);
  if (!error && !isTelling) return badResponse(reply, `an unexpected reply (HTTP ${status})`);

  const named = [...(error?.details ?? []), ...(error?.errors ?? [])].flatMap(({ reason }) => reason ?? []);
  const reason = named.find((name) => FAULT_BY_REASON.has(name)) ?? named[0] ?? error?.status;
  const fault = faultOf(status, reason, error?.message ?? '');
  const said = quotable(error?.message || `HTTP ${status}`, [token]);
  return new GoogleError(fault, describe(fault, reply.service, subject, reason, said), {
    status,
    reason: reason && quotable(reason, [token]),
    hint:
      fault === 'sign-in-needed' || (fault === 'setup' && !isSwitchedOff(reason)) ? LOGIN_HINT : undefined,
  });
}

/** Text from a reply, made safe to quote in a one-line message. */
export function quotable(text: string, secrets: readonly string[]): string {
  const safe = secrets.reduce((rest, secret) => (secret ? rest.replaceAll(secret, '…') : rest), text);
  return safe
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, MAX_QUOTED_LENGTH)
    .replace(/\.$/, '');
}

function faultOf(status: number, reason: string | undefined, message: string): GoogleFault {
  if (status >= 500 || status === 408) return 'unavailable';
  if (status === 401) return 'sign-in-needed';
  if (status === 404) return 'not-found';
  if (status === 429) return 'rate-limited';
  if (status === 403) return FAULT_BY_REASON.get(reason) ?? 'forbidden';
  return FAULT_BY_WORDS.find(([words]) => words.test(message))?.[1] ?? 'bad-request';
}

function isSwitchedOff(reason: string | undefined): boolean {
  return reason === 'SERVICE_DISABLED' || reason === 'accessNotConfigured';
}

function describe(
  fault: GoogleFault,
  service: string,
  subject: string,
  reason: string | undefined,
  said: string,
): string {
  switch (fault) {
    case 'not-found':
      return `${service} cannot find ${subject}. Check the link, and that it is shared with the signed-in account.`;
    case 'forbidden':
      return `${service} denied access to ${subject} (${said}). Check how it is shared with the signed-in account.`;
    case 'sign-in-needed':
      return `${service} no longer accepts the sign-in. Sign in again, or renew the credentials file.`;
    case 'setup':
      return isSwitchedOff(reason)
        ? `The ${service} API is switched off in your Google Cloud project. Enable it under "APIs & Services".`
        : `The sign-in lacks the ${service === 'Google Drive' ? 'drive.readonly' : 'spreadsheets'} scope that ${service} needs. Sign in again and tick every box.`;
    case 'rate-limited':
      return `${service} keeps saying that there are too many requests. Try again in a few minutes.`;
    case 'quota-spent':
      return `A ${service} limit is used up (${said}). Free some space or try again tomorrow.`;
    case 'file-refused':
      return `${service} will not hand over ${subject} (${said}). Try again later, or check the file in Drive.`;
    case 'tab-missing':
    case 'outside-grid':
      return `The tabs of ${subject} changed meanwhile (${said}). Sync again.`;
    case 'title-refused':
      return `${service} refused a tab's title (${said}). Rename the tab that is in the way and sync again.`;
    case 'unavailable':
      return `${service} is having trouble (${said}). Try again in a few minutes.`;
    default:
      return `${service} refused a request for ${subject} (${said}). Correct what it names and try again.`;
  }
}
