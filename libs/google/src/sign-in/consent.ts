import { createHash, randomBytes } from 'node:crypto';
import { invalid } from '@ledgerline/domain';
import { GoogleError, isGoogleFault, LOGIN_HINT } from '../google-error';
import type { ConnectionOptions } from '../transport/exchange';
import { withRetries } from '../transport/pacer';
import { quotable } from '../transport/refusals';
import {
  GOOGLE_SCOPES,
  grantedScopes,
  OWN_FILES_SCOPE,
  READ_DRIVE_SCOPE,
  TRASHING_SCOPES,
} from './credentials';
import type { AuthorizedUser, GrantedScopes, OAuthClient } from './credentials';
import { endpointUrl, postForm, requestToken } from './token-endpoint';

/** A sign-in that waits for the person. It is plain JSON and holds secrets, so store it only sealed. */
export interface PendingSignIn {
  /** The consent page to open. */
  url: string;
  state: string;
  codeVerifier: string;
  redirectUri: string;
  client: OAuthClient;
}

export interface SignIn extends GrantedScopes {
  credentials: AuthorizedUser;
}

export function beginSignIn(
  client: OAuthClient,
  redirectUri: string,
  connection: ConnectionOptions = {},
  allowTrash = false,
): PendingSignIn {
  const state = randomBytes(24).toString('base64url');
  const codeVerifier = randomBytes(48).toString('base64url');
  const query = new URLSearchParams({
    client_id: client.clientId,
    redirect_uri: redirectUri,
    response_type: 'code',
    scope: (allowTrash ? TRASHING_SCOPES : [...GOOGLE_SCOPES, OWN_FILES_SCOPE]).join(' '),
    state,
    code_challenge: createHash('sha256').update(codeVerifier).digest('base64url'),
    code_challenge_method: 'S256',
    access_type: 'offline',
    prompt: 'consent',
  });
  const url = `${endpointUrl(connection, 'auth')}?${query.toString()}`;
  return { url, state, codeVerifier, redirectUri, client };
}

/** Takes the address that the browser was sent to, whole or from its path on, as received or as pasted. */
export async function finishSignIn(
  pending: PendingSignIn,
  redirectedTo: string,
  connection: ConnectionOptions = {},
): Promise<SignIn> {
  const client = { client_id: pending.client.clientId, client_secret: pending.client.clientSecret };
  const form = {
    ...client,
    grant_type: 'authorization_code',
    code: codeIn(redirectedTo, pending.state),
    code_verifier: pending.codeVerifier,
    redirect_uri: pending.redirectUri,
  };
  const { refresh_token, scope } = await withRetries(connection, () =>
    requestToken(connection, form, 'Sign in again.'),
  );
  const granted = grantedScopes(scope);
  if (granted.missingScopes.includes(READ_DRIVE_SCOPE)) {
    throw new GoogleError('setup', 'Access to Drive was not granted. Sign in again and tick every box.', {
      hint: LOGIN_HINT,
    });
  }
  if (!refresh_token) {
    throw new GoogleError(
      'setup',
      `Google gave no lasting sign-in. Remove the app from your Google account's connections, and sign in again.`,
      { hint: LOGIN_HINT },
    );
  }
  return { ...granted, credentials: { type: 'authorized_user', ...client, refresh_token } };
}

/** Ends the account's grants to every client of the Cloud project. One that has already ended counts as done. */
export async function revokeSignIn(
  credentials: AuthorizedUser,
  connection: ConnectionOptions = {},
): Promise<void> {
  const form = { token: credentials.refresh_token };
  const advice = "Remove the app from your Google account's connections.";
  try {
    (await withRetries(connection, () => postForm(connection, 'revoke', form, advice))).close();
  } catch (error) {
    const hasEnded =
      isGoogleFault(error, 'sign-in-needed') && /^invalid_(token|grant)$/.test(error.reason ?? '');
    if (!hasEnded) throw error;
  }
}

function codeIn(address: string, state: string): string {
  // A terminal may break a long pasted line.
  const query = new URLSearchParams(/\?([^#"'>]*)/.exec(address.replace(/\s/g, ''))?.[1]);
  const [code, error] = [query.get('code'), query.get('error')];
  if (!code && !error) {
    throw invalid(
      'That address holds no sign-in code. Paste the whole address that the browser shows after you allow access.',
    );
  }
  if (query.get('state') !== state) {
    throw invalid(
      'That address is cut short or belongs to another sign-in. Open the newest link and paste the whole address.',
    );
  }
  if (code) return code;
  const reason = quotable(error ?? '', []);
  throw new GoogleError(
    'forbidden',
    `Google did not grant access (${reason}). Sign in again and allow it; an app that is not published admits only its test users.`,
    {
      hint: LOGIN_HINT,
      reason,
    },
  );
}
