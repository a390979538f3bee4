import { LedgerlineError } from '@ledgerline/domain';
import type { AllowedSources, Role, Source } from '@ledgerline/domain';
import {
  accountsOf,
  addUser,
  changeRights,
  createInvitation,
  createResetLink,
  removeUser,
  setPassword,
  userNamed,
} from '@ledgerline/library';
import type { NewLink } from '@ledgerline/library';
import { findSource } from '@ledgerline/sources';
import { loadSources, sourcesAmong } from '@ledgerline/store';
import type { Rights, Database } from '@ledgerline/store';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import type { CommandContext } from '../command-context';
import { placeAddress } from '../sources/address';
import { confirm } from '../terminal/confirm';
import { tell } from '../terminal/output';
import { table } from '../terminal/table';
import { linkUrl } from './link-url';
import { readPassword } from './read-password';

export interface RightsFlags {
  admin?: boolean;
  role?: Role;
  source?: string[];
  allSources?: boolean;
}

export interface LinkFlags {
  url: string;
  label?: string;
}

export function add(command: Command, name: string, flags: RightsFlags): Promise<void> {
  return withLibrary(command, 'admin', async ({ library: { store }, answer }) => {
    const { role = 'listener', sourceIds } = await rightsOf(store, flags);
    await answer(await addUser(store, { name, role, sourceIds, password: await readPassword() }), (user) => [
      `Added ${user.name} as ${withArticle(user.role)}.`,
    ]);
  });
}

export function list(command: Command): Promise<void> {
  return withLibrary(command, 'admin', async ({ library: { store }, answer }) => {
    const sources = await loadSources(store);
    await answer(await accountsOf(store), (accounts) =>
      table(
        ['NAME', 'ROLE', 'ID', 'SOURCES'],
        accounts.map((account) => [account.name, account.role, account.id, sourceNames(account, sources)]),
      ),
    );
  });
}

export function set(command: Command, name: string, flags: RightsFlags): Promise<void> {
  return withLibrary(command, 'admin', async ({ library: { store }, answer }) => {
    const changes = await rightsOf(store, flags);
    if (changes.role === undefined && changes.sourceIds === undefined) {
      throw new LedgerlineError('invalid', 'Nothing to change. Give --role, --source or --all-sources.');
    }
    const sources = await loadSources(store);
    await answer(await changeRights(store, (await userNamed(store, name)).id, changes), (account) => [
      `${account.name} is ${withArticle(account.role)}. Sources: ${sourceNames(account, sources)}.`,
    ]);
  });
}

export function remove(command: Command, name: string, agreed?: boolean): Promise<void> {
  return withLibrary(command, 'admin', async ({ library: { store }, actor, answer }) => {
    const user = await userNamed(store, name);
    await confirm(
      `This removes ${user.name} for good. Nobody can reach their playlists, ratings and plays afterwards.`,
      agreed,
    );
    await answer(await removeUser(store, actor, user.id), () => [`Removed ${user.name}.`]);
  });
}

export function password(command: Command, name: string): Promise<void> {
  return withLibrary(command, 'admin', async ({ library: { store }, answer }) => {
    const user = await userNamed(store, name);
    await setPassword(store, user.id, await readPassword());
    await answer(user, () => [`${user.name} has the new password, and is signed out of every browser.`]);
  });
}

export function invite(command: Command, flags: RightsFlags & LinkFlags): Promise<void> {
  return withLibrary(command, 'admin', async (context) => {
    const { store } = context.library;
    const { role = 'listener', sourceIds = null } = await rightsOf(store, flags);
    await showLink(context, await createInvitation(store, { role, sourceIds, label: flags.label }), flags);
  });
}

export function reset(command: Command, name: string, flags: LinkFlags): Promise<void> {
  return withLibrary(command, 'admin', async (context) => {
    const { store } = context.library;
    await showLink(context, await createResetLink(store, (await userNamed(store, name)).id), flags);
  });
}

function showLink({ answer, json }: CommandContext, link: NewLink, flags: LinkFlags): Promise<void> {
  if (!json) tell(`This link works once, until ${new Date(link.expiresAt).toLocaleString()}.`);
  return answer({ ...link, url: linkUrl(link, flags.url) }, ({ url }) => [url]);
}

async function rightsOf(db: Database, flags: RightsFlags): Promise<Partial<Rights>> {
  const named: string[] = [];
  for (const typed of flags.source ?? []) {
    named.push((await findSource(db, await placeAddress(db, typed))).id);
  }
  const sourceIds: AllowedSources | undefined = flags.allSources ? null : flags.source && named;
  return { role: flags.admin ? 'admin' : flags.role, sourceIds };
}

function sourceNames({ role, sourceIds }: Rights, sources: Source[]): string {
  if (role === 'admin' || sourceIds === null) return 'all';
  const names = sourcesAmong(sources, sourceIds).map(({ name }) => name);
  return names.join(', ') || 'none';
}

function withArticle(role: Role): string {
  return `${role === 'listener' ? 'a' : 'an'} ${role}`;
}
