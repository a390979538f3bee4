import { LedgerlineError } from '@ledgerline/domain';
import { listUsers, retireUser, updateRights } from '@ledgerline/store';
import type { Account, Rights, Session, Store } from '@ledgerline/store';
import { accountOf, requireSources } from './users';

/** Takes effect with the user's next request. */
export function changeRights(store: Store, userId: string, changes: Partial<Rights>): Promise<Account> {
  return store.write(async (tx) => {
    const account = await accountOf(tx, userId);
    const { role = account.role, sourceIds } = changes;
    if (role !== 'admin') await requireAnotherAdmin(tx, account);
    await updateRights(tx, userId, {
      role,
      sourceIds: sourceIds === undefined ? account.sourceIds : await requireSources(tx, sourceIds),
    });
    return accountOf(tx, userId);
  });
}

/** Their edits stay, under their name. */
export function removeUser(store: Store, userId: string): Promise<Account> {
  return store.write(async (tx) => {
    const account = await accountOf(tx, userId);
    await requireAnotherAdmin(tx, account);
    await retireUser(tx, userId);
    return account;
  });
}

async function requireAnotherAdmin(session: Session, { id, name, role }: Account): Promise<void> {
  if (role !== 'admin') return;
  if ((await listUsers(session)).some((other) => other.role === 'admin' && other.id !== id)) return;
  throw new LedgerlineError('conflict', `${name} is the only admin. Make someone else an admin first.`);
}
