import { sign } from 'node:crypto';
import { isGoogleFault, type GoogleError } from '../google-error';
import { DEFAULT_RETRY_BASE_MS, type ConnectionOptions } from '../transport/exchange';
import { GOOGLE_SCOPES, type GoogleCredentials, type ServiceAccount } from './credentials';
import { GOOGLE_ENDPOINTS, requestToken, type TokenReply } from './token-endpoint';

export interface AccessToken {
  token: string;
  scope: string | undefined;
  renewAt: number;
}

const RENEW_EARLY_SECONDS = 300;
const ASSERTION_SECONDS = 3600;
/** After a refusal, calls fail at once for this many retry units. */
const REFUSAL_UNITS = 60;

/** One access token at a time, shared by all callers. Secrets sit in `#` fields, which printing leaves out. */
export class AccessTokens {
  readonly #credentials: GoogleCredentials;
  #held: AccessToken | null = null;
  #renewing: Promise<AccessToken> | null = null;
  #refusal: { error: GoogleError; until: number } | null = null;

  constructor(
    private readonly connection: ConnectionOptions,
    credentials: GoogleCredentials,
    /** What a service account asks for. A person's are settled by their consent. */
    private readonly scopes = GOOGLE_SCOPES,
  ) {
    this.#credentials = credentials;
  }

  async current(): Promise<AccessToken> {
    if (this.#refusal && Date.now() < this.#refusal.until) throw this.#refusal.error;
    return this.#held && Date.now() < this.#held.renewAt ? this.#held : this.renew();
  }

  /** Forgets a token that Google turned down, unless a newer one has already replaced it. */
  discard(token: string): void {
    if (this.#held?.token === token) this.#held = null;
  }

  renew(): Promise<AccessToken> {
    return (this.#renewing ??= this.fetch().finally(() => (this.#renewing = null)));
  }

  private async fetch(): Promise<AccessToken> {
    try {
      const { access_token: token, expires_in: lifetime, scope } = await this.request();
      const renewAt = Date.now() + Math.max(lifetime - RENEW_EARLY_SECONDS, lifetime / 2) * 1000;
      this.#refusal = null;
      return (this.#held = { token, scope, renewAt });
    } catch (error) {
      if (isGoogleFault(error, 'sign-in-needed')) {
        const unitMs = this.connection.retryBaseMs ?? DEFAULT_RETRY_BASE_MS;
        this.#refusal = { error, until: Date.now() + REFUSAL_UNITS * unitMs };
        this.#held = null;
      }
      throw error;
    }
  }

  private async request(): Promise<TokenReply> {
    const credentials = this.#credentials;
    if (credentials.type === 'authorized_user') {
      const { client_id, client_secret, refresh_token } = credentials;
      return requestToken(
        this.connection,
        { grant_type: 'refresh_token', client_id, client_secret, refresh_token },
        'Sign in again; if this happens every 7 days, use a service account or publish your OAuth consent screen.',
      );
    }
    const scope = this.scopes.join(' ');
    const reply = await requestToken(
      this.connection,
      { grant_type: 'urn:ietf:params:oauth:grant-type:jwt-bearer', assertion: assertion(credentials, scope) },
      "Check this machine's clock, or make a new key for the service account.",
    );
    return { scope, ...reply };
  }
}

function assertion(account: ServiceAccount, scope: string): string {
  const iat = Math.floor(Date.now() / 1000);
  const aud = GOOGLE_ENDPOINTS.token;
  const claims = { iss: account.client_email, scope, aud, iat, exp: iat + ASSERTION_SECONDS };
  const unsigned = [{ alg: 'RS256', typ: 'JWT' }, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${unsigned}.${sign('sha256', Buffer.from(unsigned), account.private_key).toString('base64url')}`;
}
