import { conflict, forbidden, newId, notFound, type Caller } from '@ledgerline/domain';
import { deleteAccountLinks, insertAccountLink, loadAccountLinks, namesOfAllUsers } from '@ledgerline/store';
import type { AccountLink, Database, LinkKind, Rights, Transaction } from '@ledgerline/store';
import type { Library } from '../library';
import { digestOf, newSecret } from '../secrets/bearer-secrets';
import { forAdmins } from '../use-case';
import { startSession, type NewSession, type Visitor } from './browser-sessions';
import { hashPassword, MIN_CHOSEN_PASSWORD_LENGTH } from './passwords';
import { replacePassword, type Credentials } from './sign-in';
import {
  accountOf,
  actingAdmins,
  createUser,
  hasNoAdmin,
  parseName,
  parseUserName,
  requireSources,
} from './users';

const DAY_MS = 24 * 3_600_000;

const LINKS: Readonly<Record<LinkKind, { days: number; renewal: string; hint?: string }>> = {
  setup: {
    days: 7,
    renewal: 'Until there is an admin, the server prints a new one at each start',
    hint: '"ledgerline serve" starts it.',
  },
  invite: { days: 7, renewal: 'Ask an admin for a new invitation' },
  reset: { days: 1, renewal: 'Ask an admin for a new one' },
};

export interface NewLink extends AccountLink {
  /** Shown only once: only its digest is kept. */
  token: string;
  /** What follows the server's address. A browser never sends the part after `#`, so no log holds it. */
  path: string;
}

/** What a page may tell whoever holds the link. */
export interface LinkFacts extends Pick<AccountLink, 'kind' | 'role' | 'expiresAt'> {
  /** Whose password it resets. */
  name: string | null;
}

/** Null once there is an admin. */
export function createSetupLink({ store }: Library): Promise<NewLink | null> {
  return store.write(async (tx) =>
    (await hasNoAdmin(tx)) ? issueLink(tx, { kind: 'setup', role: 'admin' }) : null,
  );
}

export const createInvitation = forAdmins(
  ({ store }, caller, { role, sourceIds, label }: Rights & { label?: string }): Promise<NewLink> =>
    store.write(async (tx) =>
      issueLink(tx, {
        kind: 'invite',
        makerId: await makerIdOf(tx, caller),
        role,
        sourceIds: await requireSources(tx, sourceIds),
        label: label?.trim() ? parseName(label, "An invitation's label") : null,
      }),
    ),
);

/** It takes the place of the user's earlier ones. The old password works until the link is used. */
export const createResetLink = forAdmins(({ store }, caller, userId: string): Promise<NewLink> =>
  store.write(async (tx) => {
    const { role, name, disabled } = await accountOf(tx, userId);
    if (disabled) throw conflict(`The account of ${name} is disabled. Enable it first.`);
    await deleteAccountLinks(tx, { userId });
    return issueLink(tx, { kind: 'reset', userId, role, makerId: await makerIdOf(tx, caller) });
  }),
);

/** Those that are still open, oldest first. */
export const listInvitations = forAdmins(({ store }): Promise<AccountLink[]> =>
  loadAccountLinks(store, { kind: 'invite' }),
);

export const revokeInvitation = forAdmins(async ({ store }, _caller, id: string): Promise<void> => {
  if ((await store.write((tx) => deleteAccountLinks(tx, { kind: 'invite', id }))) > 0) return;
  throw notFound('There is no open invitation with that id. It may have been used.');
});

export interface OpenLink extends AccountLink {
  /** The names of the user whose password it resets, and of its maker. */
  user: string | null;
  maker: string | null;
}

/** The invitations and reset links that still work, oldest first. */
export const listOpenLinks = forAdmins(async ({ store }): Promise<OpenLink[]> => {
  const names = await namesOfAllUsers(store);
  const nameOf = (id: string | null): string | null => names.get(id ?? '') ?? null;
  return (await loadAccountLinks(store, {}))
    .filter(({ kind }) => kind !== 'setup')
    .map((link) => ({ ...link, user: nameOf(link.userId), maker: nameOf(link.makerId) }));
});

export const withdrawLink = forAdmins(async (library, caller, id: string): Promise<OpenLink> => {
  const link = (await listOpenLinks(library, caller)).find((open) => open.id === id.trim());
  if (link && (await library.store.write((tx) => deleteAccountLinks(tx, { id: link.id }))) > 0) return link;
  throw notFound(
    'There is no open link with that id. It may have been used.',
    '"ledgerline user links" shows them.',
  );
});

/** For an admin who is one no more. The links of an older format name no maker, so they may be theirs too. */
export async function endLinksMadeBy(tx: Transaction, makerId: string): Promise<void> {
  await deleteAccountLinks(tx, { makerId });
  await deleteAccountLinks(tx, { makerId: null });
}

/** A request may have been let in just before its caller lost the right, and its link would outlive that. */
async function makerIdOf(tx: Transaction, { id }: Caller): Promise<string> {
  const admins = await actingAdmins(tx);
  if (admins.length === 0 || admins.some((admin) => admin.id === id)) return id;
  throw forbidden('Only an admin can make a link.');
}

export async function describeLink({ store }: Library, kind: LinkKind, token: string): Promise<LinkFacts> {
  const { role, userId, expiresAt } = await requireLink(store, kind, token);
  return { kind, role, expiresAt, name: userId === null ? null : (await accountOf(store, userId)).name };
}

/** Creates the link's user and signs them in. A name or password that is refused leaves the link good. */
export async function joinByLink(
  { store }: Library,
  kind: 'setup' | 'invite',
  { token, name: typed, password }: Credentials & { token: string },
  visitor: Visitor,
): Promise<NewSession> {
  await requireLink(store, kind, token);
  const name = parseUserName(typed);
  const passwordHash = await hashPassword(password, MIN_CHOSEN_PASSWORD_LENGTH);
  return store.write(async (tx) => {
    const { id, role, sourceIds } = await requireLink(tx, kind, token);
    await deleteAccountLinks(tx, { id });
    return startSession(tx, await createUser(tx, { name, role, sourceIds }, passwordHash), visitor);
  });
}

export async function resetPassword(
  { store }: Library,
  { token, password, endTokens }: { token: string; password: string; endTokens?: boolean },
  visitor: Visitor,
): Promise<NewSession> {
  await requireLink(store, 'reset', token);
  const passwordHash = await hashPassword(password, MIN_CHOSEN_PASSWORD_LENGTH);
  return store.write(async (tx) => {
    const { id, name, role } = await accountOf(tx, (await requireLink(tx, 'reset', token)).userId ?? '');
    await replacePassword(tx, id, passwordHash, { endTokens });
    return startSession(tx, { id, name, role }, visitor);
  });
}

async function issueLink(
  tx: Transaction,
  wanted: Pick<AccountLink, 'kind' | 'role'> & Partial<AccountLink>,
): Promise<NewLink> {
  const [token, now] = [newSecret('lll'), Date.now()];
  const link: AccountLink = {
    ...{ id: newId(), userId: null, sourceIds: null, label: null, makerId: null },
    ...wanted,
    createdAt: new Date(now).toISOString(),
    expiresAt: new Date(now + LINKS[wanted.kind].days * DAY_MS).toISOString(),
  };
  await insertAccountLink(tx, link, digestOf(token));
  return { ...link, token, path: `/${link.kind}#${token}` };
}

async function requireLink(db: Database, kind: LinkKind, token: string): Promise<AccountLink> {
  const [link] = await loadAccountLinks(db, { kind, digest: digestOf(token.trim()) });
  if (link && (kind !== 'setup' || (await hasNoAdmin(db)))) return link;
  throw notFound(
    `This link was used, has run out or is incomplete. ${LINKS[kind].renewal}.`,
    LINKS[kind].hint,
  );
}
