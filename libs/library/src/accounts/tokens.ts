import { randomInt } from 'node:crypto';
import { LedgerlineError, newId } from '@ledgerline/domain';
import type { User } from '@ledgerline/domain';
import { deleteToken, insertToken, listTokens, userWithTokenDigest } from '@ledgerline/store';
import type { Database, Store, TokenKind, TokenRecord } from '@ledgerline/store';
import type { Library } from '../library';
import { digestOf, newSecret } from '../secrets/bearer-secrets';
import { seal } from '../secrets/sealing';
import { parseName } from './names';
import { userNamed } from './users';

const MOST_TOKENS_PER_USER = 100;

/** An app password gets typed on a phone, so it has no capitals and no two letters that look alike. */
const APP_PASSWORD = { letters: 'abcdefghjkmnpqrstuvwxyz23456789', groups: 4, groupLength: 5 };

export interface NewToken extends TokenRecord {
  /** Given this once. */
  token: string;
}

export function createToken(store: Store, userName: string, label?: string): Promise<NewToken> {
  return saveToken(store, userName, { kind: 'bearer', label, token: newSecret('llt'), sealed: null });
}

/** A password for one Subsonic app. It opens nothing else. */
export async function createAppPassword(
  { store, config }: Library,
  userName: string,
  label?: string,
): Promise<NewToken> {
  const { letters, groups, groupLength } = APP_PASSWORD;
  const group = (): string =>
    Array.from({ length: groupLength }, () => letters[randomInt(letters.length)]).join('');
  const token = Array.from({ length: groups }, group).join('-');
  const sealed = await seal(config, 'app-password', token);
  return saveToken(store, userName, { kind: 'subsonic', label, token, sealed });
}

export function createTokenOfKind(
  library: Library,
  kind: TokenKind,
  userName: string,
  label?: string,
): Promise<NewToken> {
  return kind === 'subsonic'
    ? createAppPassword(library, userName, label)
    : createToken(library.store, userName, label);
}

/** With an `ownerId`, only among that user's. */
export function revokeToken(store: Store, id: string, ownerId?: string): Promise<TokenRecord> {
  return store.write(async (tx) => {
    const token = (await listTokens(tx, ownerId)).find((candidate) => candidate.id === id.trim());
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

export function userWithToken(db: Database, token: string): Promise<User | null> {
  return userWithTokenDigest(db, digestOf(token));
}

function saveToken(
  store: Store,
  userName: string,
  { kind, label, token, sealed }: { kind: TokenKind; label?: string; token: string; sealed: string | null },
): Promise<NewToken> {
  return store.write(async (tx) => {
    const user = await userNamed(tx, userName);
    if ((await listTokens(tx, user.id)).length >= MOST_TOKENS_PER_USER) {
      throw new LedgerlineError(
        'conflict',
        `${user.name} has ${MOST_TOKENS_PER_USER} tokens and app passwords, which is the most. Revoke some first.`,
      );
    }
    const record: TokenRecord = {
      id: newId(),
      userId: user.id,
      user: user.name,
      kind,
      label: label === undefined ? null : parseName(label, "A token's label"),
      createdAt: new Date().toISOString(),
      lastUsedAt: null,
    };
    await insertToken(tx, record, digestOf(token), sealed);
    return { ...record, token };
  });
}
