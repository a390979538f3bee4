import { daysAfter, type ShareKind } from '@ledgerline/domain';
import {
  changeShare,
  createShare,
  findPlaylistId,
  listAllShares,
  listOwnShares,
  revokeShare,
} from '@ledgerline/library';
import type { Share, ShareTerms } from '@ledgerline/library';
import { action, type CommandContext } from '../command-context';
import { DEFAULT_PORT } from '../terminal/arguments';
import { linkUrl, oneLine, tell } from '../terminal/output';
import { table } from '../terminal/table';

export interface ListFlags {
  all?: boolean;
  url?: string;
}

export interface ShareFlags {
  days?: number;
  description?: string;
  url?: string;
}

export const create = action(async (context, kind: ShareKind, given: string[], flags: ShareFlags) => {
  const { library, caller } = context;
  const ids = kind === 'playlist' ? [await findPlaylistId(library, caller, given[0] ?? '')] : given;
  await show(context, await createShare(library, caller, { kind, ids, ...termsOf(flags) }), flags);
});

export const edit = action(async (context, id: string, flags: ShareFlags) => {
  await show(context, await changeShare(context.library, context.caller, id, termsOf(flags)), flags);
});

export const list = action(async ({ library, caller, answer }, flags: ListFlags) => {
  const shares = await (flags.all ? listAllShares : listOwnShares)(library, caller);
  await answer(
    shares.map((share) => addressed(share, flags.url)),
    (all) => {
      const [header = '', ...rows] = table(
        ['ID', 'KIND', 'TITLE', 'MADE BY', 'STATUS', 'UNTIL', 'VISITS'],
        all.map((one) => [one.id, one.kind, one.title, one.maker, one.status, one.expiresAt, one.visitCount]),
      );
      // A link has a line of its own, as a narrow table would cut it.
      return [header, ...rows.flatMap((row, at) => (all[at]?.url ? [row, `  ${all[at].url}`] : [row]))];
    },
  );
});

export const revoke = action(async ({ library, caller, answer }, id: string) => {
  await revokeShare(library, caller, id);
  await answer({ id }, () => [`Revoked the link ${id}.`]);
});

function termsOf({ days, description }: ShareFlags): ShareTerms {
  return { description, expiresAt: days === undefined ? undefined : daysAfter(new Date(), days) };
}

function addressed(share: Share, serverUrl: string | undefined): Share {
  const { path, url } = share;
  if (path === null || (url !== null && serverUrl === undefined)) return share;
  return { ...share, url: linkUrl({ path }, serverUrl ?? `http://127.0.0.1:${DEFAULT_PORT}`) };
}

function show({ answer, json }: CommandContext, share: Share, flags: ShareFlags): Promise<void> {
  const until = new Date(share.expiresAt).toLocaleString();
  if (!json)
    tell(`The link ${share.id} to ${oneLine(share.title ?? `this ${share.kind}`)} lasts until ${until}.`);
  return answer(addressed(share, flags.url), ({ url }) => (url ? [url] : []));
}
