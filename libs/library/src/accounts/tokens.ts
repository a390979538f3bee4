import { hasRole, LedgerlineError, newId } from '@ledgerline/domain';
import type { User } from '@ledgerline/domain';
import { deleteToken, insertToken, loadTokens, userWithTokenDigest } from '@ledgerline/store';
import type { Session, Store, TokenRecord } from '@ledgerline/store';
import { digestOf, newSecret } from '../secrets/bearer-secrets';
import { findNamed, parseName } from './names';
import { requireRole, userNamed } from './users';

export interface NewToken extends TokenRecord {
  /** Given this once: only its digest is kept. */
  token: string;
}

/** Anyone may make a token for themselves, and an admin for anyone. */
export async function createToken(
  store: Store,
  by: User,
  userName: string,
  label?: string,
): Promise<NewToken> {
  if (!findNamed([by], userName)) requireRole(by, 'admin');
  const user = await userNamed(store, userName);
  const record: TokenRecord = {
    id: newId(),
    userId: user.id,
    user: user.name,
    label: label === undefined ? null : parseName(label, "A token's label"),
    createdAt: new Date().toISOString(),
  };
  const token = newSecret('llt');
  await store.write((tx) => insertToken(tx, record, digestOf(token)));
  return { ...record, token };
}

/** An admin sees every token, and anyone else their own. */
export async function listTokens(session: Session, by: User): Promise<TokenRecord[]> {
  return (await loadTokens(session)).filter((token) => token.userId === by.id || hasRole(by, 'admin'));
}

export function revokeToken(store: Store, by: User, id: string): Promise<TokenRecord> {
  return store.write(async (tx) => {
    const token = (await listTokens(tx, by)).find((candidate) => candidate.id === id.trim());
    // The id is not repeated, since it may be the token itself, given by mistake.
    if (!token) {
      throw new LedgerlineError(
        'not-found',
        'There is no token with that id. "ledgerline token list" shows the ids.',
      );
    }
    await deleteToken(tx, token.id);
    return token;
  });
}

export function userWithToken(session: Session, token: string): Promise<User | null> {
  return userWithTokenDigest(session, digestOf(token));
}
