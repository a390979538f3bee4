import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { unavailable } from '@ledgerline/domain';
import { keyOrigin, readKey, readOrCreateKey, type KeyConfig } from './secret-key';

/** Bound into the sealed text, so that one kind of secret cannot be passed off as another. */
export type Purpose =
  | 'google-sign-in'
  | 'google-client'
  | 'google-login'
  | 'webhook-secret'
  | 'feed-password'
  | 'app-password'
  | 'share-link'
  | 'scrobbler-token';

const SEALED_THINGS: Readonly<Record<Purpose, { what: string; renewal: string; hint?: string }>> = {
  'google-sign-in': {
    what: 'The Google sign-in',
    renewal: 'sign in again',
    hint: '"ledgerline google login" signs in.',
  },
  'google-client': {
    what: 'The Google client',
    renewal: 'give its file again',
    hint: 'Name it with --client FILE.',
  },
  'google-login': { what: 'The Google login under way', renewal: 'start it again' },
  'feed-password': { what: "The feed's password", renewal: 'subscribe again with it in the address' },
  'app-password': { what: "An app's password", renewal: 'revoke the password and create another' },
  'scrobbler-token': { what: 'The token for scrobbling', renewal: 'connect again' },
  'share-link': { what: 'A share link', renewal: 'revoke the link and make another' },
  'webhook-secret': { what: 'A webhook secret', renewal: 'revoke the secret and create another' },
};

const FORMAT = 'v1';
const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export async function seal(config: KeyConfig, purpose: Purpose, text: string): Promise<string> {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, await readOrCreateKey(config), nonce).setAAD(Buffer.from(purpose));
  const body = Buffer.concat([cipher.update(text, 'utf8'), cipher.final()]);
  return [FORMAT, ...[nonce, body, cipher.getAuthTag()].map((part) => part.toString('base64url'))].join('.');
}

export async function unseal(config: KeyConfig, purpose: Purpose, sealed: string): Promise<string> {
  const key = await readKey(config);
  const text = key && decrypt(key, purpose, sealed);
  if (text !== null) return text;
  const { what, renewal, hint } = SEALED_THINGS[purpose];
  const cause = key ? `is not the one in ${keyOrigin(config)}` : `is not at ${keyOrigin(config)}`;
  throw unavailable(
    `${what} was encrypted with a key that ${cause}. Put that key back or in LEDGERLINE_SECRET_KEY, or ${renewal}.`,
    hint,
  );
}

function decrypt(key: Buffer, purpose: Purpose, sealed: string): string | null {
  const [format, ...parts] = sealed.split('.');
  const [nonce, body, tag] = parts.map((part) => Buffer.from(part, 'base64url'));
  if (format !== FORMAT || !nonce || !body || !tag) return null;
  try {
    const decipher = createDecipheriv(CIPHER, key, nonce, { authTagLength: TAG_BYTES });
    decipher.setAAD(Buffer.from(purpose)).setAuthTag(tag);
    return Buffer.concat([decipher.update(body), decipher.final()]).toString();
  } catch {
    return null;
  }
}
