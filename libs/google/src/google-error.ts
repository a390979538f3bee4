import { LedgerlineError, type FailureKind } from '@ledgerline/domain';

// A refused Google sign-in is "unavailable", so that it does not sign the user out of Ledgerline.
const KINDS = {
  /** Gone, or not shared with this account: Google does not say which. */
  'not-found': 'not-found',
  forbidden: 'forbidden',
  /** The grant has expired or was revoked. Nothing works until someone signs in again. */
  'sign-in-needed': 'unavailable',
  /** A scope is missing, or the API is switched off in the Cloud project. */
  setup: 'unavailable',
  /** Still rate-limited after backing off for more than a minute. */
  'rate-limited': 'unavailable',
  /** A daily or storage limit, which no retry helps. */
  'quota-spent': 'unavailable',
  /** Drive will not hand over this one file for now. Others may work. */
  'file-refused': 'unavailable',
  /** Drive said that a listing may lack results, so it proves no absence. */
  incomplete: 'unavailable',
  /** A page token was refused. For the changes feed: take a new one and scan in full. */
  'cursor-refused': 'conflict',
  /** The tab was renamed or deleted. Load the list of tabs again. */
  'tab-missing': 'conflict',
  /** The tab has fewer rows or columns than the request needs. Read it again. */
  'outside-grid': 'conflict',
  /** The tab's title is taken or too long. */
  'title-refused': 'conflict',
  'bad-request': 'invalid',
  'bad-response': 'unavailable',
  unavailable: 'unavailable',
  /** An abort signal ended the call. */
  cancelled: 'unavailable',
} as const satisfies Record<string, FailureKind>;

export type GoogleFault = keyof typeof KINDS;

/** Causes that callers tell apart by an error's `reason`. */
export const REASONS = {
  /** Google's guard against robots, which answers with a web page, and can do so below the quota. */
  automatedQueries: 'automatedQueries',
  /** Of one file, or for a day of the whole account. */
  downloadQuota: 'downloadQuotaExceeded',
  /** The sign-in may change only the files that Ledgerline made. */
  notOwnFile: 'appNotAuthorizedToFile',
  /** The account was given only a folder in a shared drive. */
  notInSharedDrive: 'teamDriveMembershipRequired',
} as const;

export function hasReason(error: unknown, reason: keyof typeof REASONS): error is GoogleError {
  return error instanceof GoogleError && error.reason === REASONS[reason];
}

/** Whether the grant lacks a scope that the call needs. */
export function lacksScope(error: unknown): error is GoogleError {
  const reasons = ['ACCESS_TOKEN_SCOPE_INSUFFICIENT', 'insufficientPermissions'];
  return isGoogleFault(error, 'setup') && reasons.includes(error.reason ?? '');
}

export const LOGIN_HINT = 'Run "ledgerline google login".';

export interface FaultDetails {
  /** The HTTP status, if there was a reply. */
  status?: number;
  /** Google's name for the cause, or the network's error code. */
  reason?: string;
  mayHaveLanded?: boolean;
  hint?: string;
}

/** It has no `cause`, because the errors of Google's client hold tokens. */
export class GoogleError extends LedgerlineError {
  override readonly name: string = 'GoogleError';
  readonly status: number | undefined;
  readonly reason: string | undefined;
  /** True for a write that Google may have applied. Read again and plan again: never resend it. */
  readonly mayHaveLanded: boolean;

  constructor(
    readonly fault: GoogleFault,
    message: string,
    details: FaultDetails = {},
  ) {
    super(KINDS[fault], message, details.hint);
    this.status = details.status;
    this.reason = details.reason;
    this.mayHaveLanded = details.mayHaveLanded ?? false;
  }
}

/** Whether `error` is a GoogleError with one of these faults. */
export function isGoogleFault(error: unknown, ...faults: GoogleFault[]): error is GoogleError {
  return error instanceof GoogleError && faults.includes(error.fault);
}
