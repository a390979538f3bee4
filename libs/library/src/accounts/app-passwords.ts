import { createHash, timingSafeEqual } from 'node:crypto';
import { cleanText, LedgerlineError, unauthenticated, type User } from '@ledgerline/domain';
import { loadAppPasswords, noteTokenUse, type AppPasswordRecord } from '@ledgerline/store';
import type { Library } from '../library';
import { digestOf } from '../secrets/bearer-secrets';
import { unseal } from '../secrets/sealing';
import { addressCounter, requireAttemptLeft, spendAttempt } from './attempts';
import { isUseToBeNoted } from './tokens';
import { accountIsDisabled } from './users';

/** Subsonic credentials in one of their three forms, and the address that failures are counted against. */
export type AppCredentials = { address: string } & (
  { apiKey: string } | { name: string; password: string } | SaltedToken
);

/** `token` is the hexadecimal MD5 of the password followed by the salt. */
interface SaltedToken {
  name: string;
  token: string;
  salt: string;
}

/** Decrypted passwords, by digest. Unsealing reads the key file, which is too slow for every call. */
const unsealedPasswords = new WeakMap<Library, Map<string, string>>();

/**
 * The user whose app password this is; an account's own password never passes. It fails as `unauthenticated`,
 * or as `too-many` after repeated failures. The usual call costs one query.
 */
export async function authenticateApp(library: Library, credentials: AppCredentials): Promise<User> {
  const { store } = library;
  const { address } = credentials;
  const counters = [addressCounter('app', address)];
  const match = await findAppPassword(library, credentials);
  if (!match) {
    await spendAttempt(store, counters);
    throw unauthenticated(
      "Wrong name or password. An app needs an app password from your account page, not the account's own.",
    );
  }
  if (match.disabledAt !== null) throw accountIsDisabled(match.name);
  // An app that has signed in from this address is not locked out by other apps' failures.
  const hasMoved = match.lastAddress !== address;
  if (hasMoved) await requireAttemptLeft(store, counters);
  if (hasMoved || isUseToBeNoted(match)) {
    await store.write((tx) => noteTokenUse(tx, match.id, address));
  }
  return { id: match.userId, name: match.name, role: match.role };
}

async function findAppPassword(
  library: Library,
  credentials: AppCredentials,
): Promise<AppPasswordRecord | undefined> {
  if ('apiKey' in credentials) {
    return (await loadAppPasswords(library.store, { digest: digestOf(credentials.apiKey.trim()) }))[0];
  }
  const own = await loadAppPasswords(library.store, { name: cleanText(credentials.name) ?? '' });
  if ('token' in credentials) return findBySaltedToken(library, own, credentials);
  const digest = digestOf(credentials.password.trim());
  return own.find((candidate) => candidate.digest === digest);
}

/** A password that was sealed under a lost key is only reported when no other matches. */
async function findBySaltedToken(
  library: Library,
  candidates: readonly AppPasswordRecord[],
  { token, salt }: SaltedToken,
): Promise<AppPasswordRecord | undefined> {
  const given = Buffer.from(token, 'hex');
  let unreadable: LedgerlineError | undefined;
  for (const candidate of candidates) {
    try {
      const password = await passwordOf(library, candidate);
      const expected = createHash('md5').update(`${password}${salt}`).digest();
      if (given.length === expected.length && timingSafeEqual(given, expected)) return candidate;
    } catch (error) {
      if (!(error instanceof LedgerlineError)) throw error;
      unreadable = error;
    }
  }
  // Only logged, since the error names a path and the caller is not signed in.
  if (unreadable) library.log.warn({}, unreadable.message);
  return undefined;
}

async function passwordOf(library: Library, { digest, sealed }: AppPasswordRecord): Promise<string> {
  const known = unsealedPasswords.get(library) ?? new Map<string, string>();
  const password = known.get(digest) ?? (await unseal(library.config, 'app-password', sealed));
  unsealedPasswords.set(library, known.set(digest, password));
  return password;
}
