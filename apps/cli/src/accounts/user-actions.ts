import {
  invalid,
  listed,
  type AllowedSources,
  type Caller,
  type Role,
  type Source,
  type User,
} from '@ledgerline/domain';
import {
  addUser,
  changeRights,
  createInvitation,
  createResetLink,
  disableUser,
  enableUser,
  findMember,
  findUserToErase,
  listMembers,
  listOpenLinks,
  listRemovedUsers,
  listSecretsKnownTo,
  ownSources,
  removeUser,
  setPassword,
  withdrawLink,
} from '@ledgerline/library';
import type { Library, NewLink, Rights } from '@ledgerline/library';
import { findSource } from '@ledgerline/sources';
import { action, type CommandContext } from '../command-context';
import { placeAddress } from '../sources/address';
import { confirm, isAnsweredYes, readPassword } from '../terminal/input';
import { linkUrl, tell } from '../terminal/output';
import { table } from '../terminal/table';

export interface RightsFlags {
  admin?: boolean;
  role?: Role;
  source?: string[];
  allSources?: boolean;
}

export interface LeavingFlags {
  erase?: boolean;
  revokeSecrets?: boolean;
  yes?: boolean;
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

export const list = action(async ({ library, caller, answer }, removed?: boolean) => {
  if (removed) {
    return answer(await listRemovedUsers(library, caller), (accounts) =>
      table(
        ['NAME', 'ID'],
        accounts.map(({ name, id }) => [name, id]),
      ),
    );
  }
  const sources = await ownSources(library, caller);
  await answer(await listMembers(library, caller), (accounts) =>
    table(
      ['NAME', 'ROLE', 'ID', 'SOURCES'],
      accounts.map((account) => [
        account.name,
        account.disabled ? `${account.role} (disabled)` : account.role,
        account.id,
        sourceNames(account, sources),
      ]),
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

export const disable = action(async (context, name: string, flags: LeavingFlags) => {
  const { library, caller, answer } = context;
  const user = await findMember(library, caller, name);
  const secrets = await secretsOf(context, user);
  await answer(await disableUser(library, caller, user.id, flags), () => [`Disabled ${user.name}.`]);
  tellOfSecrets(secrets, flags.revokeSecrets);
});

export const enable = action(async ({ library, caller, answer }, name: string) => {
  const user = await findMember(library, caller, name);
  await answer(await enableUser(library, caller, user.id), () => [`Enabled ${user.name}.`]);
});

export const remove = action(async (context, name: string, { erase, yes, ...flags }: LeavingFlags) => {
  const { library, caller, answer } = context;
  const user = await (erase ? findUserToErase : findMember)(library, caller, name);
  await confirm(
    erase
      ? `This erases the name, plays, ratings and playlists of ${user.name} for good. Only older backups keep them.`
      : `This removes ${user.name} for good. Nobody can reach their playlists, ratings and plays afterwards.`,
    yes,
  );
  const secrets = await secretsOf(context, user);
  const revokeSecrets =
    flags.revokeSecrets ??
    (secrets.length > 0 && !yes && (await isAnsweredYes(`They know ${listed(secrets)}.`, 'revoke that too')));
  await answer(await removeUser(library, caller, user.id, { erase, revokeSecrets }), () => [
    `${erase ? 'Erased' : 'Removed'} ${user.name}.`,
  ]);
  tellOfSecrets(secrets, revokeSecrets);
});

async function secretsOf({ library, caller }: CommandContext, { id }: User): Promise<string[]> {
  const { webhookSecrets, tokens } = await listSecretsKnownTo(library, caller, id);
  return [
    ...webhookSecrets.map(({ name }) => `the webhook secret "${name}"`),
    ...tokens.map((token) => `the token ${token.id} of ${token.user}`),
  ];
}

function tellOfSecrets(secrets: string[], areRevoked = false): void {
  if (secrets.length === 0) return;
  tell(
    areRevoked
      ? `Revoked ${listed(secrets)}.`
      : `They still know ${listed(secrets)}. "ledgerline webhook revoke NAME" and "ledgerline token revoke ID" end those.`,
  );
}

export const password = action(async ({ library, caller, answer }, name: string, endTokens?: boolean) => {
  const user = await findMember(library, caller, name);
  await setPassword(library, caller, user.id, await readPassword(), { endTokens });
  const tokens = endTokens ? 'are revoked' : 'still work; --end-tokens revokes them';
  await answer(user, () => [
    `${user.name} has the new password, and is signed out of every browser. Their tokens and app passwords ${tokens}.`,
  ]);
});

export const links = action(async ({ library, caller, answer }) => {
  await answer(await listOpenLinks(library, caller), (open) =>
    table(
      ['ID', 'KIND', 'FOR', 'ROLE', 'MADE BY', 'UNTIL'],
      open.map(({ id, kind, user, label, role, maker, expiresAt }) => [
        id,
        kind,
        user ?? label,
        role,
        maker,
        expiresAt,
      ]),
    ),
  );
});

export const withdraw = action(async ({ library, caller, answer }, id: string) => {
  await answer(await withdrawLink(library, caller, id), (link) => [`Withdrew the link ${link.id}.`]);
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
