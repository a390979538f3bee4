import {
  cleanText,
  conflict,
  ERASED_NAME,
  fold,
  forbidden,
  invalid,
  newId,
  notFound,
  OWNER_ID,
  unauthenticated,
  unique,
  userIdOf,
  type LedgerlineError,
} from '@ledgerline/domain';
import type { Actor, AllowedSources, Caller, Role, User } from '@ledgerline/domain';
import {
  allowedSourceIds,
  insertUser,
  listAccounts,
  listUsers,
  loadSources,
  namesOfAllUsers,
} from '@ledgerline/store';
import type { Account, Database, Transaction } from '@ledgerline/store';
import type { Library } from '../library';
import { forAdmins, forListeners } from '../use-case';
import { hashPassword } from './passwords';

/** History shows these as the actors that are not members. */
const RESERVED_NAMES = ['scanner', 'sheet', fold(ERASED_NAME)];

const STAND_BY_OWNER: User = { id: OWNER_ID, name: 'owner', role: 'admin' };

export interface NewUser {
  name: string;
  role: Role;
  /** Every source unless given. */
  sourceIds?: AllowedSources;
}

export const addUser = forAdmins(
  async ({ store }, _caller, wanted: NewUser & { password: string }): Promise<User> => {
    const name = parseUserName(wanted.name);
    const sourceIds = await requireSources(store, wanted.sourceIds ?? null);
    const passwordHash = await hashPassword(wanted.password);
    return store.write((tx) => createUser(tx, { name, role: wanted.role, sourceIds }, passwordHash));
  },
);

export function parseUserName(given: string): string {
  const name = parseName(given, "A user's name");
  if (!RESERVED_NAMES.includes(fold(name))) return name;
  throw invalid(`"${name}" names a part of Ledgerline in the history. Choose another name.`);
}

export async function createUser(
  tx: Transaction,
  { name, role, sourceIds }: NewUser,
  passwordHash: string,
): Promise<User> {
  const namesake = findNamed(await listUsers(tx), name);
  if (namesake) {
    throw conflict(`There already is a user "${namesake.name}". Choose another name.`);
  }
  const isFirstAdmin = role === 'admin' && (await hasNoAdmin(tx));
  const user = { id: isFirstAdmin ? OWNER_ID : newId(), name, role };
  await insertUser(tx, user, passwordHash, sourceIds);
  return user;
}

export async function requireSources(db: Database, ids: AllowedSources): Promise<AllowedSources> {
  if (ids === null) return null;
  const known = new Set((await loadSources(db)).map(({ id }) => id));
  const unknown = ids.find((id) => !known.has(id));
  if (unknown === undefined) return unique(ids);
  throw invalid(
    `There is no source with the id ${JSON.stringify(unknown)}.`,
    '"ledgerline source list" shows them.',
  );
}

/** True until there is an admin, and never again, because the last one cannot go. */
export async function hasNoAdmin(db: Database): Promise<boolean> {
  return !(await listUsers(db)).some(({ role }) => role === 'admin');
}

export function needsSetup({ store }: Library): Promise<boolean> {
  return hasNoAdmin(store);
}

export const getOwnAccount = forListeners(
  async ({ store }, caller): Promise<User & { sourceIds: string[] | null }> => ({
    ...caller,
    sourceIds: await allowedSourceIds(store, caller.id),
  }),
);

/** Without the sources that have been removed since they were given. */
export async function accountsOf(db: Database): Promise<Account[]> {
  const known = new Set((await loadSources(db)).map(({ id }) => id));
  return (await listAccounts(db)).map((account) => ({
    ...account,
    sourceIds: account.sourceIds?.filter((id) => known.has(id)) ?? null,
  }));
}

export const listMembers = forAdmins(({ store }) => accountsOf(store));

export async function accountOf(db: Database, userId: string): Promise<Account> {
  const account = (await accountsOf(db)).find(({ id }) => id === userId);
  if (account) return account;
  throw notFound('There is no user with that id. They may have been removed.');
}

export async function userNamed(db: Database, name: string): Promise<User> {
  const user = findNamed(await listUsers(db), name);
  if (user) return user;
  throw notFound(
    `There is no user ${JSON.stringify(name)}.`,
    '"ledgerline user list" shows them, and "ledgerline user add NAME --password-stdin" makes one.',
  );
}

export const findMember = forAdmins(({ store }, _caller, name: string) => userNamed(store, name));

/** Whom a command acts as: the named user, else the first admin, who need not exist yet. */
export async function commandCaller({ store }: Library, name: string | undefined): Promise<Caller> {
  if (name === undefined) return firstAdmin(store);
  const user = await userNamed(store, name);
  if ((await accountOf(store, user.id)).disabled) throw accountIsDisabled(user.name);
  return user;
}

export function accountIsDisabled(name: string): LedgerlineError {
  return unauthenticated(
    `The account of ${name} is disabled. Ask an admin.`,
    '"ledgerline user enable NAME" enables it.',
  );
}

/** Oldest first, without those who are disabled. */
export async function actingAdmins(db: Database): Promise<User[]> {
  const admins = (await listAccounts(db)).filter(({ role, disabled }) => role === 'admin' && !disabled);
  return admins.map(({ id, name, role }) => ({ id, name, role }));
}

/** If the first admin is gone, disabled or demoted, the oldest admin is taken. */
async function firstAdmin(db: Database): Promise<User> {
  const admins = await actingAdmins(db);
  return admins.find(({ id }) => id === OWNER_ID) ?? admins[0] ?? STAND_BY_OWNER;
}

export async function userActingAs(db: Database, actor: Actor): Promise<User> {
  const id = userIdOf(actor);
  const user = (await listUsers(db)).find((candidate) => candidate.id === id);
  if (user) return user;
  if (id === OWNER_ID && !(await namesOfAllUsers(db)).has(id)) return STAND_BY_OWNER;
  throw forbidden('Only a user can do this. Sign in as one.');
}

const MAX_NAME_LENGTH = 100;
const UNPRINTABLE = /[\p{Cc}\u2028\u2029]/u;

/** Checks the name of a user, a token or a webhook secret. `what` starts the error's sentence. */
export function parseName(text: string, what: string): string {
  const name = cleanText(text);
  if (name === null || fold(name) === '' || name.length > MAX_NAME_LENGTH || UNPRINTABLE.test(name)) {
    throw invalid(`${what} must be one line of 1 to ${MAX_NAME_LENGTH} characters.`);
  }
  return name;
}

/** Names match without case or accents. */
export function findNamed<Named extends { name: string }>(
  candidates: readonly Named[],
  name: string,
): Named | undefined {
  const wanted = fold(name);
  return candidates.find((candidate) => fold(candidate.name) === wanted);
}
