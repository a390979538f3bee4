import {
  actorOf,
  conflict,
  ERASED_NAME,
  messageOf,
  newBatch,
  unavailable,
  type Actor,
  type User,
} from '@ledgerline/domain';
import {
  deleteAccountLinks,
  eraseUser,
  listAccounts,
  loadPlaylistFiles,
  retireUser,
  updateDisabled,
  updateRights,
} from '@ledgerline/store';
import type { Account, Rights, Transaction } from '@ledgerline/store';
import { appendPlaylistChanges, ownPlaylists } from '../playlists/put-playlist';
import { forgetNowPlaying } from '../subsonic/now-playing';
import { forAdmins } from '../use-case';
import { endOtherSessions } from './browser-sessions';
import { revokeSecretsKnownTo } from './known-secrets';
import { endLinksMadeBy } from './links';
import { accountOf, actingAdmins, findNamed, requireSources, userNamed } from './users';

/** Takes effect with the user's next request. */
export const changeRights = forAdmins(
  ({ store }, _caller, userId: string, changes: Partial<Rights>): Promise<Account> =>
    store.write(async (tx) => {
      const account = await accountOf(tx, userId);
      const { role = account.role, sourceIds } = changes;
      if (role !== 'admin') await standDown(tx, account);
      await updateRights(tx, userId, {
        role,
        sourceIds: sourceIds === undefined ? account.sourceIds : await requireSources(tx, sourceIds),
      });
      return accountOf(tx, userId);
    }),
);

export interface Leaving {
  /** Also revokes what `listSecretsKnownTo` gives. */
  revokeSecrets?: boolean;
}

/** Their tokens and app passwords are kept, and work again once they are enabled. */
export const disableUser = forAdmins(
  ({ store }, _caller, userId: string, { revokeSecrets }: Leaving = {}): Promise<Account> =>
    store.write(async (tx) => {
      const account = await accountOf(tx, userId);
      await standDown(tx, account);
      if (revokeSecrets) await revokeSecretsKnownTo(tx, account);
      await updateDisabled(tx, userId, true);
      await endOtherSessions(tx, userId);
      await deleteAccountLinks(tx, { userId });
      return accountOf(tx, userId);
    }),
);

export const enableUser = forAdmins(({ store }, _caller, userId: string): Promise<Account> =>
  store.write(async (tx) => {
    await updateDisabled(tx, userId, false);
    return accountOf(tx, userId);
  }),
);

/** Their edits stay, under their name unless they are erased. One who was removed can still be erased. */
export const removeUser = forAdmins(
  async (
    { store },
    caller,
    userId: string,
    { erase, revokeSecrets }: Leaving & { erase?: boolean } = {},
  ): Promise<Account> => {
    const removed = await store.write(async (tx) => {
      const earlier = erase ? (await listAccounts(tx, 'removed')).find(({ id }) => id === userId) : undefined;
      const account = earlier ?? (await accountOf(tx, userId));
      await standDown(tx, account);
      if (revokeSecrets) await revokeSecretsKnownTo(tx, account);
      await retireUser(tx, userId);
      await forgetNowPlaying(tx, userId);
      await unsharePlaylists(tx, actorOf(caller), userId);
      if (erase) await eraseUser(tx, userId);
      return account;
    });
    if (!erase) return removed;
    await store.compact().catch((error: unknown) => {
      throw unavailable(
        `${removed.name} is erased, but the database's file may hold traces until the user ${userId} is erased again. ${messageOf(error)}`,
        `"ledgerline user remove ${userId} --erase" does so.`,
      );
    });
    return removed;
  },
);

/** Those who were removed, and not erased. */
export const listRemovedUsers = forAdmins(async ({ store }): Promise<Account[]> =>
  (await listAccounts(store, 'removed')).filter(({ name }) => name !== ERASED_NAME),
);

/** Whom a name means for erasing: a member, else the latest who was removed. One who was removed may be given by id. */
export const findUserToErase = forAdmins(async ({ store }, _caller, name: string): Promise<User> => {
  const removed = (await listAccounts(store, 'removed')).reverse();
  const found =
    removed.find(({ id }) => id === name) ?? findNamed([...(await listAccounts(store)), ...removed], name);
  return found ?? userNamed(store, name);
});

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

/** What goes with an admin's rights, however they lose them. */
async function standDown(tx: Transaction, { id, name, role, disabled }: Account): Promise<void> {
  if (role !== 'admin' || disabled) return;
  if ((await actingAdmins(tx)).every((admin) => admin.id === id))
    throw conflict(`${name} is the only admin. Make someone else an admin first.`);
  await endLinksMadeBy(tx, id);
}
