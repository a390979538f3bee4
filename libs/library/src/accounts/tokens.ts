import { LedgerlineError, newId } from '@ledgerline/domain';
import type { User } from '@ledgerline/domain';
import { deleteToken, insertToken, listTokens, userWithTokenDigest } from '@ledgerline/store';
import type { Session, Store, TokenRecord } from '@ledgerline/store';
import { digestOf, newSecret } from '../secrets/bearer-secrets';
import { parseName } from './names';
import { userNamed } from './users';

export interface NewToken extends TokenRecord {
  /** Given this once: only its digest is kept. */
  token: string;
}

export async function createToken(store: Store, userName: string, label?: string): Promise<NewToken> {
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

export function revokeToken(store: Store, id: string): Promise<TokenRecord> {
  return store.write(async (tx) => {
    const token = (await listTokens(tx)).find((candidate) => candidate.id === id.trim());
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
