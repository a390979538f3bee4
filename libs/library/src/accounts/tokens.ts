import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { conflict, messageOf, newId, notFound, type Caller, type User } from '@ledgerline/domain';
import { bearerWithDigest, deleteTokens, insertToken, listTokens, noteTokenUse } from '@ledgerline/store';
import type { Store, TokenKind, TokenRecord } from '@ledgerline/store';
import type { Library } from '../library';
import { digestOf, newSecret } from '../secrets/bearer-secrets';
import { seal } from '../secrets/sealing';
import { forAdmins, forListeners } from '../use-case';
import { parseName, userNamed } from './users';

const MOST_TOKENS_PER_USER = 100;
const NOTE_USE_AFTER_MS = 3_600_000;
const NOTE_PATIENCE_MS = 200;

/** An app password gets typed on a phone, so it has no capitals and no two letters that look alike. */
const APP_PASSWORD = { letters: 'abcdefghjkmnpqrstuvwxyz23456789', groups: 4, groupLength: 5 };

export interface NewToken extends TokenRecord {
  /** Shown only once, when it is created. */
  token: string;
}

export interface WantedToken {
  /** A bearer token unless given. A password for one Subsonic app opens nothing else. */
  kind?: TokenKind;
  label?: string;
}

export const createToken = forAdmins((library, caller, userName: string, wanted: WantedToken = {}) =>
  saveToken(library, caller, userName, wanted),
);

export const createOwnToken = forListeners((library, caller, wanted: WantedToken) =>
  saveToken(library, caller, caller.name, wanted),
);

export const listEveryToken = forAdmins(({ store }) => listTokens(store));

export const listOwnTokens = forListeners(({ store }, caller) => listTokens(store, caller.id));

export const revokeToken = forAdmins(({ store }, _caller, id: string) => revoke(store, id));

export const revokeOwnToken = forListeners(({ store }, caller, id: string) => revoke(store, id, caller.id));

/** With an `ownerId`, only among that user's. */
function revoke(store: Store, id: string, ownerId?: string): Promise<TokenRecord> {
  return store.write(async (tx) => {
    const token = (await listTokens(tx, ownerId)).find((candidate) => candidate.id === id.trim());
    // The id is not repeated, since it may be the token itself, given by mistake.
    if (!token) {
      throw notFound('There is no token with that id.', '"ledgerline token list" shows the ids.');
    }
    await deleteTokens(tx, { id: token.id });
    return token;
  });
}

/** The tokens whose use is being written down. */
const beingNoted = new Set<string>();

/** Also notes the token's use. A database that is busy or full must not keep a script from reading. */
export async function userWithToken({ store, log }: Library, token: string): Promise<User | null> {
  const bearer = await bearerWithDigest(store, digestOf(token));
  if (!bearer) return null;
  const { tokenId, id, name, role } = bearer;
  if (isUseToBeNoted(bearer) && !beingNoted.has(tokenId)) {
    beingNoted.add(tokenId);
    const noted = store
      .write((tx) => noteTokenUse(tx, tokenId))
      .catch((error: unknown) => log.debug({ tokenId }, `A token's use was not noted: ${messageOf(error)}`))
      .finally(() => beingNoted.delete(tokenId));
    await Promise.race([noted, sleep(NOTE_PATIENCE_MS, undefined, { ref: false })]);
  }
  return { id, name, role };
}

export function isUseToBeNoted({ lastUsedAt }: Pick<TokenRecord, 'lastUsedAt'>): boolean {
  return lastUsedAt === null || Date.now() - Date.parse(lastUsedAt) > NOTE_USE_AFTER_MS;
}

function newAppPassword(): string {
  const { letters, groups, groupLength } = APP_PASSWORD;
  const group = (): string =>
    Array.from({ length: groupLength }, () => letters[randomInt(letters.length)]).join('');
  return Array.from({ length: groups }, group).join('-');
}

async function saveToken(
  { store, config }: Library,
  maker: Caller,
  userName: string,
  { kind = 'bearer', label }: WantedToken,
): Promise<NewToken> {
  const token = kind === 'subsonic' ? newAppPassword() : newSecret('llt');
  const sealed = kind === 'subsonic' ? await seal(config, 'app-password', token) : null;
  return store.write(async (tx) => {
    const user = await userNamed(tx, userName);
    if ((await listTokens(tx, user.id)).length >= MOST_TOKENS_PER_USER) {
      throw conflict(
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
      makerId: maker.id,
    };
    await insertToken(tx, record, digestOf(token), sealed);
    return { ...record, token };
  });
}
