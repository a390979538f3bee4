import { explain, LedgerlineError } from '@ledgerline/domain';
import { isGoogleFault, type GoogleCredentials } from '@ledgerline/google';
import { currentCredentials, loadRefusal, notSignedIn } from '../google/credentials';
import type { Library } from '../library';
import { forAdmins } from '../use-case';
import { remembersClient } from './login';

export const GOOGLE_STATES = ['signed-in', 'signed-out', 'expired', 'unusable', 'unreachable'] as const;

/** It holds no secret. */
export interface GoogleStatus {
  /** `unusable`: the credentials cannot be read. `unreachable`: Google did not answer the check. */
  state: (typeof GOOGLE_STATES)[number];
  /** The cause and the next step, unless signed in. */
  message: string | null;
  hint?: string;
  origin: 'environment' | 'login' | null;
  type: GoogleCredentials['type'] | null;
  /** A service account's address, which folders and the Sheet must be shared with. */
  account: string | null;
  signedInAt: string | null;
  /** Known only after a check. */
  missingScopes: string[] | null;
  /** Whether a login can do without the client file. */
  hasClient: boolean;
}

/** With `check` it asks Google, and remembers the answer. Without, it tells what is known. */
export async function googleStatus(library: Library, { check }: { check: boolean }): Promise<GoogleStatus> {
  const { config, store } = library;
  let status: GoogleStatus = {
    state: 'signed-in',
    message: null,
    origin: config.googleCredentialsFile === null ? 'login' : 'environment',
    type: null,
    account: null,
    signedInAt: null,
    missingScopes: null,
    hasClient: await remembersClient(store),
  };
  try {
    const known = await currentCredentials(config, store);
    if (!known) return { ...status, state: 'signed-out', origin: null, ...explain(notSignedIn()) };
    const { credentials, signedInAt } = known;
    const account = credentials.type === 'service_account' ? credentials.client_email : null;
    status = { ...status, type: credentials.type, account, signedInAt };
    if (check)
      return { ...status, missingScopes: (await (await library.google.connect()).check()).missingScopes };
    const refusal = await loadRefusal(store, known.id);
    return refusal ? { ...status, state: 'expired', ...explain(refusal) } : status;
  } catch (error) {
    if (!(error instanceof LedgerlineError)) throw error;
    const state =
      status.type === null ? 'unusable' : isGoogleFault(error, 'sign-in-needed') ? 'expired' : 'unreachable';
    return { ...status, state, ...explain(error) };
  }
}

export const getGoogleStatus = forAdmins((library, _caller, options: { check: boolean }) =>
  googleStatus(library, options),
);
