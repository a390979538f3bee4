import { fold, hasRole, LedgerlineError, newId, OWNER_ID, userIdOf } from '@ledgerline/domain';
import type { Actor, Role, User } from '@ledgerline/domain';
import { insertUser, listUsers } from '@ledgerline/store';
import type { Session, Store } from '@ledgerline/store';
import { findNamed, parseName } from './names';
import { hashPassword } from './passwords';

/** History shows these as the actors that are not people. */
const RESERVED_NAMES = ['scanner', 'sheet'];

const STAND_BY_OWNER: User = { id: OWNER_ID, name: 'owner', role: 'admin' };

export interface NewUser {
  name: string;
  role: Role;
  password: string;
}

export async function addUser(store: Store, { name: given, role, password }: NewUser): Promise<User> {
  const name = parseName(given, "A user's name");
  if (RESERVED_NAMES.includes(fold(name))) {
    throw new LedgerlineError(
      'invalid',
      `"${name}" names a part of Ledgerline in the history. Choose another name.`,
    );
  }
  const passwordHash = await hashPassword(password);
  return store.write(async (tx) => {
    const users = await listUsers(tx);
    const namesake = findNamed(users, name);
    if (namesake) {
      throw new LedgerlineError(
        'conflict',
        `There already is a user "${namesake.name}". Choose another name.`,
      );
    }
    const isFirstAdmin = role === 'admin' && !users.some((user) => user.id === OWNER_ID);
    const user = { id: isFirstAdmin ? OWNER_ID : newId(), name, role };
    await insertUser(tx, user, passwordHash);
    return user;
  });
}

export async function userNamed(session: Session, name: string): Promise<User> {
  const user = findNamed(await listUsers(session), name);
  if (user) return user;
  throw new LedgerlineError(
    'not-found',
    `There is no user ${JSON.stringify(name)}. "ledgerline user list" shows them, and "ledgerline user add" makes one.`,
  );
}

/** Whom a command acts as: the named user, else the first admin, who need not exist yet. */
export async function actingUser(session: Session, name: string | undefined, needed: Role): Promise<User> {
  const user =
    name === undefined
      ? ((await listUsers(session)).find(({ id }) => id === OWNER_ID) ?? STAND_BY_OWNER)
      : await userNamed(session, name);
  requireRole(user, needed);
  return user;
}

export async function userActingAs(session: Session, actor: Actor): Promise<User> {
  const id = userIdOf(actor);
  const user = [...(await listUsers(session)), STAND_BY_OWNER].find((candidate) => candidate.id === id);
  if (user) return user;
  throw new LedgerlineError('forbidden', 'Only a user can do this. Sign in as one.');
}

export function requireRole(user: User, needed: Role): void {
  if (hasRole(user, needed)) return;
  throw new LedgerlineError(
    'forbidden',
    `This needs the ${needed} role, and ${user.name} has the ${user.role} role. Ask an admin.`,
  );
}
