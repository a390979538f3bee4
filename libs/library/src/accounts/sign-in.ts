import { cleanText, invalid, unauthenticated, type User } from '@ledgerline/domain';
import { deleteAccountLinks, deleteTokens, loadCredentials, updatePasswordHash } from '@ledgerline/store';
import type { Store, Transaction } from '@ledgerline/store';
import type { Library } from '../library';
import { forAdmins, forListeners } from '../use-case';
import { addressCounter, nameCounter, networkOf, refundAttempt, spendAttempt } from './attempts';
import { endOtherSessions, liveSessionsOf, startSession } from './browser-sessions';
import type { NewSession, Visitor } from './browser-sessions';
import { hashPassword, MIN_CHOSEN_PASSWORD_LENGTH, verifyPassword } from './passwords';
import { accountIsDisabled } from './users';

export interface Credentials {
  name: string;
  password: string;
}

export interface PasswordOptions {
  /** Also revokes the user's tokens and app passwords, which whoever had the old password may have made. */
  endTokens?: boolean;
  /** The browser that asks, which stays signed in. */
  sessionId?: string;
}

export interface PasswordChange extends PasswordOptions {
  currentPassword: string;
  newPassword: string;
}

export async function signIn(
  { store }: Library,
  credentials: Credentials,
  visitor: Visitor,
): Promise<NewSession> {
  const signedIn = await withPassword(store, credentials, visitor, (tx, user) =>
    startSession(tx, user, visitor),
  );
  if (signedIn) return signedIn;
  throw unauthenticated(
    'The name or the password is wrong. If you forgot the password, ask an admin for a reset link.',
  );
}

export const changePassword = forListeners(
  async (
    { store },
    caller,
    { currentPassword, newPassword, ...options }: PasswordChange,
    visitor: Visitor,
  ): Promise<void> => {
    const passwordHash = await hashPassword(newPassword, MIN_CHOSEN_PASSWORD_LENGTH);
    const credentials = { name: caller.name, password: currentPassword };
    const outcome = await withPassword(store, credentials, visitor, (tx) =>
      replacePassword(tx, caller.id, passwordHash, options),
    );
    if (outcome === null) throw invalid('The current password is wrong. Type it again.');
  },
);

/** For whoever runs the command, and so needs no old password. */
export const setPassword = forAdmins(
  async (
    { store },
    _caller,
    userId: string,
    password: string,
    options: PasswordOptions = {},
  ): Promise<void> => {
    const passwordHash = await hashPassword(password);
    await store.write((tx) => replacePassword(tx, userId, passwordHash, options));
  },
);

/** Whoever came in by the old password, or holds a reset link, is shut out. */
export async function replacePassword(
  tx: Transaction,
  userId: string,
  passwordHash: string,
  { sessionId, endTokens }: PasswordOptions,
): Promise<void> {
  await updatePasswordHash(tx, userId, passwordHash);
  await endOtherSessions(tx, userId, sessionId);
  if (endTokens) await deleteTokens(tx, { userId });
  await deleteAccountLinks(tx, { userId });
}

/** Null when the password is wrong. The attempt counts before the check, so guesses sent at once gain nothing. */
async function withPassword<T>(
  store: Store,
  { name: typed, password }: Credentials,
  { address }: Visitor,
  work: (tx: Transaction, user: User) => Promise<T>,
): Promise<T | null> {
  const name = cleanText(typed) ?? '';
  const known = await loadCredentials(store, name);
  // Guesses from many addresses can lock a name, but not at addresses where its user has signed in.
  const isFamiliar = (await liveSessionsOf(store, known?.user.id ?? '')).some(
    (browser) => networkOf(browser.address) === networkOf(address),
  );
  const counters = [addressCounter('web', address), ...(isFamiliar ? [] : [nameCounter(name)])];
  await spendAttempt(store, counters);
  if (!(await verifyPassword(password, known?.passwordHash))) return null;
  return store.write(async (tx) => {
    const current = await loadCredentials(tx, name);
    if (!current || current.passwordHash !== known?.passwordHash) return null;
    if (current.disabled) throw accountIsDisabled(current.user.name);
    await refundAttempt(tx, counters);
    return work(tx, current.user);
  });
}
