import { z } from 'zod';
import { GoogleError, LOGIN_HINT } from '../google-error';
import { badResponse, bodyOf, exchange, isSuccess, jsonOf } from '../transport/exchange';
import type { ConnectionOptions, Reply } from '../transport/exchange';
import { quotable } from '../transport/refusals';
import { NEW_SECRET } from './credentials';

export const GOOGLE_ENDPOINTS = {
  auth: 'https://accounts.google.com/o/oauth2/v2/auth',
  token: 'https://oauth2.googleapis.com/token',
  revoke: 'https://oauth2.googleapis.com/revoke',
};

type Endpoint = keyof typeof GOOGLE_ENDPOINTS;
type Form = Record<string, string>;

const tokenReply = z.object({
  access_token: z.string().regex(/^[!-~]+$/),
  expires_in: z.coerce.number().positive().catch(3600),
  scope: z.string().optional(),
  refresh_token: z.string().optional(),
});
const oauthError = z.object({ error: z.string() });

export type TokenReply = z.infer<typeof tokenReply>;

export function endpointUrl({ rootUrl }: ConnectionOptions, endpoint: Endpoint): string {
  return rootUrl ? `${rootUrl.replace(/\/+$/, '')}/${endpoint}` : GOOGLE_ENDPOINTS[endpoint];
}

/** A refusal is a `sign-in-needed` fault whose message ends with `advice`. */
export async function requestToken(
  connection: ConnectionOptions,
  form: Form,
  advice: string,
): Promise<TokenReply> {
  return bodyOf(tokenReply)(await postForm(connection, 'token', form, advice));
}

/** Uses only the auth library's transport: its token calls retry by themselves and cannot be aborted. */
export async function postForm(
  connection: ConnectionOptions,
  endpoint: Endpoint,
  form: Form,
  advice: string,
): Promise<Reply> {
  const { auth } = await import('@googleapis/drive');
  const { transporter } = new auth.OAuth2({ useAuthRequestParameters: false });
  const url = endpointUrl(connection, endpoint);
  const reply = await exchange(connection, {
    service: 'Google sign-in',
    send: (options) =>
      transporter.request({ ...options, url, method: 'POST', data: new URLSearchParams(form) }),
  });
  if (isSuccess(reply)) return reply;

  const { status } = reply;
  const named = oauthError.safeParse(await jsonOf(reply)).data?.error;
  if (status >= 500 || status === 408 || status === 429) {
    const message = `Google sign-in is having trouble (HTTP ${status}). Try again in a few minutes.`;
    throw new GoogleError(status === 429 ? 'rate-limited' : 'unavailable', message, { status });
  }
  if (named === undefined) throw badResponse(reply, `an unexpected reply (HTTP ${status})`);
  const reason = /^[a-z_]{1,40}$/.test(named) ? named : quotable(named, Object.values(form));
  const remedy =
    reason === 'invalid_client' && 'client_secret' in form
      ? `The client or its secret is deleted or switched off. ${NEW_SECRET}`
      : 'Check that the client or key still exists in the Cloud console.';
  const message =
    reason === 'invalid_grant'
      ? `The Google sign-in has expired or was revoked. ${advice}`
      : `Google refused the sign-in (${reason}). ${remedy} ${advice}`;
  // A service account signs an assertion, and has no login to repeat.
  const hint = 'assertion' in form ? undefined : LOGIN_HINT;
  throw new GoogleError('sign-in-needed', message, { status, reason, hint });
}
