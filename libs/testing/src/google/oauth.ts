import { createHash, generateKeyPairSync, randomUUID, verify } from 'node:crypto';
import type { AuthorizedUser, ServiceAccount } from '@ledgerline/google';
import { z } from 'zod';
import type { StandInClock } from './server/bookkeeping';
import { ANSWERS } from './server/fault-catalogue';
import { isLoopback, json, oauthError, Refusal, type Answer, type StandInRequest } from './server/messages';

export type ScopeName = 'drive' | 'drive.readonly' | 'drive.file' | 'spreadsheets';

export interface Grant {
  scopes: readonly string[];
  isServiceAccount: boolean;
  issuedAt: number;
  isRevoked: boolean;
}

type Form = Partial<Record<string, string>>;

const SCOPE_PREFIX = 'https://www.googleapis.com/auth/';
const claims = z.object({
  iss: z.string(),
  scope: z.string(),
  aud: z.string(),
  iat: z.number(),
  exp: z.number(),
});

export class StandInOAuth {
  /** What the person does on the consent page. */
  consent: 'allow' | 'deny' = 'allow';
  /** An app that is not published admits only its test users. */
  isTestUser = true;
  /** The one secret of the client that works. */
  clientSecret = STAND_IN_USER.client_secret;
  /** When set, new access tokens and consents carry these scopes, whatever was asked for. */
  grantedScopes: readonly ScopeName[] | null = null;
  accessTokenSeconds = 3600;
  /** Seven days imitates a consent screen that was left in Testing. */
  grantLifetimeMs = Infinity;

  private readonly grants = new Map<string, Grant>();
  private readonly accessTokens = new Map<
    string,
    { grant: Grant; scopes: readonly string[]; until: number }
  >();
  private readonly codes = new Map<string, URLSearchParams>();

  constructor(private readonly clock: StandInClock) {
    this.restoreGrant();
  }

  /** Each refresh token so far gets `invalid_grant`, and its access tokens a 401. */
  revokeGrants(): void {
    for (const grant of this.grants.values()) grant.isRevoked = true;
  }

  /** Makes the user credentials in `env` good again. */
  restoreGrant(): void {
    this.grants.set(STAND_IN_USER.refresh_token, this.newGrant(['drive.readonly', 'spreadsheets']));
  }

  /** Who sends this Drive or Sheets request. */
  authenticate({ headers, service, call }: StandInRequest): Grant {
    const access = this.accessTokens.get(headers.authorization?.replace(/^Bearer /, '') ?? '');
    if (!access || access.until <= this.clock.now() || access.grant.isRevoked) {
      throw new Refusal(service === 'drive' ? ANSWERS.driveUnauthenticated : ANSWERS.sheetsUnauthenticated);
    }
    const forDrive = /^(?:files\.update|permissions\.(?:create|delete))$/.test(call)
      ? ['drive', 'drive.file']
      : ['drive', 'drive.readonly'];
    const enough = service === 'drive' ? forDrive : ['drive', 'drive.file', 'spreadsheets'];
    if (!access.scopes.some((scope) => enough.includes(scope))) throw new Refusal(ANSWERS.scopeInsufficient);
    return { ...access.grant, scopes: access.scopes };
  }

  answer({ call, query, body }: StandInRequest): Answer {
    if (call === 'auth') return this.askConsent(query);
    const form = (body ?? {}) as Form;
    if (call === 'revoke') return this.revoke(form.token ?? query.get('token') ?? '');
    if (form.grant_type === 'urn:ietf:params:oauth:grant-type:jwt-bearer') return this.acceptAssertion(form);
    if (form.client_id !== STAND_IN_USER.client_id || form.client_secret !== this.clientSecret) {
      return ANSWERS.invalidClient;
    }
    if (form.grant_type === 'authorization_code') return this.exchangeCode(form);
    if (form.grant_type !== 'refresh_token')
      return oauthError(400, 'unsupported_grant_type', 'Invalid grant_type.');
    const grant = this.grants.get(form.refresh_token ?? '');
    const isLive = grant && !grant.isRevoked && this.clock.now() < grant.issuedAt + this.grantLifetimeMs;
    return isLive ? json(this.issue(grant)) : ANSWERS.invalidGrant;
  }

  private askConsent(query: URLSearchParams): Answer {
    if (query.get('client_id') !== STAND_IN_USER.client_id) return ANSWERS.invalidClient;
    const redirectUri = query.get('redirect_uri') ?? '';
    if (!isLoopback(redirectUri) || query.get('response_type') !== 'code' || !query.get('scope')) {
      return oauthError(
        400,
        'invalid_request',
        'Give a loopback redirect_uri, a scope and response_type=code.',
      );
    }
    const target = new URL(redirectUri);
    target.searchParams.set('state', query.get('state') ?? '');
    if (this.consent === 'deny' || !this.isTestUser) {
      target.searchParams.set('error', 'access_denied');
    } else {
      const code = newSecret('4/code');
      this.codes.set(code, query);
      target.searchParams.set('code', code);
    }
    return { status: 302, headers: { Location: target.href } };
  }

  private exchangeCode({ code = '', code_verifier = '', redirect_uri }: Form): Answer {
    const asked = this.codes.get(code);
    this.codes.delete(code);
    const isProven =
      asked?.get('code_challenge_method') === 'S256' &&
      asked.get('code_challenge') === createHash('sha256').update(code_verifier).digest('base64url') &&
      asked.get('redirect_uri') === redirect_uri;
    if (!isProven) return ANSWERS.invalidGrant;
    const grant = this.newGrant(this.grantedScopes ?? scopeNames(asked.get('scope') ?? ''));
    if (asked.get('access_type') !== 'offline') return json(this.issue(grant));
    const refresh_token = newSecret('refresh');
    this.grants.set(refresh_token, grant);
    return json({ ...this.issue(grant), refresh_token });
  }

  private acceptAssertion({ assertion = '' }: Form): Answer {
    const { client_email, private_key } = standInServiceAccount();
    const [header, payload = '', signature = ''] = assertion.split('.');
    if (
      !verify('sha256', Buffer.from(`${header}.${payload}`), private_key, Buffer.from(signature, 'base64url'))
    ) {
      return ANSWERS.invalidGrant;
    }
    const { data } = claims.safeParse(JSON.parse(Buffer.from(payload, 'base64url').toString()));
    // Judged by the real clock, which is the one that the client signs by.
    const isValid =
      data?.iss === client_email &&
      data.aud === 'https://oauth2.googleapis.com/token' &&
      data.exp * 1000 > Date.now() &&
      data.exp - data.iat <= 3600;
    if (!isValid) return ANSWERS.invalidGrant;
    const grant = { ...this.newGrant(scopeNames(data.scope)), isServiceAccount: true };
    return json({ ...this.issue(grant), scope: undefined });
  }

  private revoke(token: string): Answer {
    const grant = this.grants.get(token) ?? this.accessTokens.get(token)?.grant;
    if (!grant || grant.isRevoked) return oauthError(400, 'invalid_token', 'Token expired or revoked');
    // It signs the account out of every client of the Cloud project.
    this.revokeGrants();
    return json({});
  }

  private newGrant(scopes: readonly string[]): Grant {
    return { scopes, isServiceAccount: false, issuedAt: this.clock.now(), isRevoked: false };
  }

  private issue(grant: Grant): Record<string, unknown> {
    const [access_token, scopes] = [newSecret('access'), this.grantedScopes ?? grant.scopes];
    this.accessTokens.set(access_token, {
      grant,
      scopes,
      until: this.clock.now() + this.accessTokenSeconds * 1000,
    });
    const scope = scopes.map((name) => SCOPE_PREFIX + name).join(' ');
    return { access_token, expires_in: this.accessTokenSeconds, token_type: 'Bearer', scope };
  }
}

export function addressOf({ isServiceAccount }: Grant): string {
  return isServiceAccount ? standInServiceAccount().client_email : STAND_IN_ADDRESS;
}

function scopeNames(scope: string): string[] {
  return scope.split(' ').map((address) => address.replace(SCOPE_PREFIX, ''));
}

function newSecret(kind: string): string {
  return `${kind}-${STAND_IN_SECRET}-${randomUUID()}`;
}

/** Every secret of the stand-in contains this, so that one search finds any leak. */
export const STAND_IN_SECRET = 'stand-in-secret';

/** The person who owns every file, and who signs in unless a service account does. */
export const STAND_IN_ADDRESS = 'owner@stand-in.example';

export const STAND_IN_USER: AuthorizedUser = {
  type: 'authorized_user',
  client_id: 'stand-in-client',
  client_secret: `${STAND_IN_SECRET}-client`,
  refresh_token: `${STAND_IN_SECRET}-refresh`,
};

let serviceAccount: ServiceAccount | undefined;

/** Made on first use, because a key takes a while. */
export function standInServiceAccount(): ServiceAccount {
  return (serviceAccount ??= {
    type: 'service_account',
    client_email: 'ledgerline@stand-in.example',
    private_key: generateKeyPairSync('rsa', { modulusLength: 2048 })
      .privateKey.export({ type: 'pkcs8', format: 'pem' })
      .toString(),
  });
}
