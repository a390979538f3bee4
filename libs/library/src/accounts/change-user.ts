import { actorOf, conflict, newBatch, type Actor } from '@ledgerline/domain';
import { listUsers, loadPlaylistFiles, retireUser, updateRights } from '@ledgerline/store';
import type { Account, Database, Rights, Transaction } from '@ledgerline/store';
import { appendPlaylistChanges, ownPlaylists } from '../playlists/put-playlist';
import { forAdmins } from '../use-case';
import { accountOf, requireSources } from './users';

/** Takes effect with the user's next request. */
export const changeRights = forAdmins(
  ({ store }, _caller, userId: string, changes: Partial<Rights>): Promise<Account> =>
    store.write(async (tx) => {
      const account = await accountOf(tx, userId);
      const { role = account.role, sourceIds } = changes;
      if (role !== 'admin') await requireAnotherAdmin(tx, account);
      await updateRights(tx, userId, {
        role,
        sourceIds: sourceIds === undefined ? account.sourceIds : await requireSources(tx, sourceIds),
      });
      return accountOf(tx, userId);
    }),
);

/** Their edits stay, under their name. */
export const removeUser = forAdmins(({ store }, caller, userId: string): Promise<Account> =>
  store.write(async (tx) => {
    const account = await accountOf(tx, userId);
    await requireAnotherAdmin(tx, account);
    await retireUser(tx, userId);
    await unsharePlaylists(tx, actorOf(caller), userId);
    return account;
  }),
);

/** Their playlists go, as nobody could change them. Those that follow playlist files need no owner. */
async function unsharePlaylists(tx: Transaction, actor: Actor, userId: string): Promise<void> {
  const following = new Set((await loadPlaylistFiles(tx)).map((file) => file.playlistId));
  const origin = newBatch(actor);
  for (const playlist of await ownPlaylists(tx, userId)) {
    if (!playlist.shared || following.has(playlist.id)) continue;
    await appendPlaylistChanges(tx, origin, playlist, [
      { type: 'PlaylistSharingChanged', data: { shared: false } },
    ]);
  }
}

async function requireAnotherAdmin(db: Database, { id, name, role }: Account): Promise<void> {
  if (role !== 'admin') return;
  if ((await listUsers(db)).some((other) => other.role === 'admin' && other.id !== id)) return;
  throw conflict(`${name} is the only admin. Make someone else an admin first.`);
}
