import { invalid, type AllowedSources, type Caller, type Role, type Source } from '@ledgerline/domain';
import {
  addUser,
  changeRights,
  createInvitation,
  createResetLink,
  findMember,
  listMembers,
  ownSources,
  removeUser,
  setPassword,
} from '@ledgerline/library';
import type { Library, NewLink, Rights } from '@ledgerline/library';
import { findSource } from '@ledgerline/sources';
import { action, type CommandContext } from '../command-context';
import { placeAddress } from '../sources/address';
import { confirm, readPassword } from '../terminal/input';
import { linkUrl, tell } from '../terminal/output';
import { table } from '../terminal/table';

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

export const add = action(async ({ library, caller, answer }, name: string, flags: RightsFlags) => {
  const { role = 'listener', sourceIds } = await rightsOf(library, caller, flags);
  await answer(
    await addUser(library, caller, { name, role, sourceIds, password: await readPassword() }),
    (user) => [`Added ${user.name} as ${withArticle(user.role)}.`],
  );
});

export const list = action(async ({ library, caller, answer }) => {
  const sources = await ownSources(library, caller);
  await answer(await listMembers(library, caller), (accounts) =>
    table(
      ['NAME', 'ROLE', 'ID', 'SOURCES'],
      accounts.map((account) => [account.name, account.role, account.id, sourceNames(account, sources)]),
    ),
  );
});

export const set = action(async ({ library, caller, answer }, name: string, flags: RightsFlags) => {
  const changes = await rightsOf(library, caller, flags);
  if (changes.role === undefined && changes.sourceIds === undefined) {
    throw invalid('Nothing to change. Give --role, --source or --all-sources.');
  }
  const sources = await ownSources(library, caller);
  await answer(
    await changeRights(library, caller, (await findMember(library, caller, name)).id, changes),
    (account) => [
      `${account.name} is ${withArticle(account.role)}. Sources: ${sourceNames(account, sources)}.`,
    ],
  );
});

export const remove = action(async ({ library, caller, answer }, name: string, agreed?: boolean) => {
  const user = await findMember(library, caller, name);
  await confirm(
    `This removes ${user.name} for good. Nobody can reach their playlists, ratings and plays afterwards.`,
    agreed,
  );
  await answer(await removeUser(library, caller, user.id), () => [`Removed ${user.name}.`]);
});

export const password = action(async ({ library, caller, answer }, name: string) => {
  const user = await findMember(library, caller, name);
  await setPassword(library, caller, user.id, await readPassword());
  await answer(user, () => [`${user.name} has the new password, and is signed out of every browser.`]);
});

export const invite = action(async (context, flags: RightsFlags & LinkFlags) => {
  const { library, caller } = context;
  const { role = 'listener', sourceIds = null } = await rightsOf(library, caller, flags);
  await showLink(
    context,
    await createInvitation(library, caller, { role, sourceIds, label: flags.label }),
    flags,
  );
});

export const reset = action(async (context, name: string, flags: LinkFlags) => {
  const { library, caller } = context;
  await showLink(
    context,
    await createResetLink(library, caller, (await findMember(library, caller, name)).id),
    flags,
  );
});

function showLink({ answer, json }: CommandContext, link: NewLink, flags: LinkFlags): Promise<void> {
  if (!json) tell(`This link works once, until ${new Date(link.expiresAt).toLocaleString()}.`);
  return answer({ ...link, url: linkUrl(link, flags.url) }, ({ url }) => [url]);
}

async function rightsOf(library: Library, caller: Caller, flags: RightsFlags): Promise<Partial<Rights>> {
  const named: string[] = [];
  for (const typed of flags.source ?? []) {
    named.push((await findSource(library, caller, await placeAddress(library, caller, typed))).id);
  }
  const sourceIds: AllowedSources | undefined = flags.allSources ? null : flags.source && named;
  return { role: flags.admin ? 'admin' : flags.role, sourceIds };
}

function sourceNames({ role, sourceIds }: Rights, sources: Source[]): string {
  if (role === 'admin' || sourceIds === null) return 'all';
  const names = sources.filter(({ id }) => sourceIds.includes(id)).map(({ name }) => name);
  return names.join(', ') || 'none';
}

function withArticle(role: Role): string {
  return `${role === 'listener' ? 'a' : 'an'} ${role}`;
}
