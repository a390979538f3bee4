import { conflict, forbidden, invalid, notFound, unique } from '@ledgerline/domain';
import { hasReason, lacksScope, type DrivePermission, type Google } from '@ledgerline/google';
import { forAdmins, type Library } from '@ledgerline/library';
import { z } from 'zod';
import { requireSpreadsheet } from './sheet-state';
import { Spreadsheet } from './spreadsheet';

export const SHEET_ACCESS = ['owner', 'editor', 'viewer'] as const;

export interface SheetPerson {
  /** Null for everyone in a domain, or anyone with the link. */
  email: string | null;
  name: string;
  access: (typeof SHEET_ACCESS)[number];
  /** False for the owner, and for the account that Ledgerline syncs as. */
  removable: boolean;
}

export const MOST_ADDRESSES = 50;

interface Shared {
  google: Google;
  id: string;
  permissions: DrivePermission[];
}

export const listSheetPeople = forAdmins(async (library): Promise<SheetPerson[]> =>
  peopleOf(await loadShared(library)),
);

/** Makes each address an editor. Those that are already get no second e-mail, so it is safe to repeat. */
export const shareSheet = forAdmins(
  async (library, _caller, given: readonly string[]): Promise<SheetPerson[]> => {
    const emails = parseEmails(given);
    const shared = await loadShared(library);
    const editors = peopleOf(shared).filter(({ access }) => access !== 'viewer');
    for (const email of emails.filter((one) => !editors.some((editor) => editor.email === one)))
      await shared.google.drive.addEditor(shared.id, email).catch(explainRefusal);
    return peopleOf(await loadShared(library));
  },
);

export const unshareSheet = forAdmins(
  async (library, _caller, given: readonly string[]): Promise<SheetPerson[]> => {
    const emails = parseEmails(given);
    const shared = await loadShared(library);
    const leaving = emails.map((email) => {
      const permission = shared.permissions.find((one) => one.emailAddress?.toLowerCase() === email);
      if (!permission)
        throw notFound(
          `The Sheet is not shared with ${email}.`,
          '"ledgerline sheet share" lists who has it.',
        );
      if (personOf(permission, shared.google).removable) return permission;
      throw conflict(`${email} owns the Sheet or syncs it, so it keeps its access.`);
    });
    for (const { id } of leaving)
      await shared.google.drive.removePermission(shared.id, id).catch(explainRefusal);
    const left = shared.permissions.filter((permission) => !leaving.includes(permission));
    return peopleOf({ ...shared, permissions: left });
  },
);

/** Takes addresses as people paste them: several in a line, in any case, or as `Name <address>`. */
function parseEmails(given: readonly string[]): string[] {
  const parts = given
    .flatMap((text) => text.split(/[,;\n]/))
    .flatMap((part) => /<([^<>]+)>/.exec(part)?.[1] ?? part.split(/\s+/));
  const emails = unique(parts.map((part) => part.trim().toLowerCase()).filter(Boolean));
  if (emails.length === 0 || emails.length > MOST_ADDRESSES)
    throw invalid(`Give from 1 to ${MOST_ADDRESSES} e-mail addresses.`);
  const wrong = emails.find((email) => !z.email().safeParse(email).success);
  if (wrong === undefined) return emails;
  throw invalid(
    `${JSON.stringify(wrong.slice(0, 100))} is not an e-mail address. Give the address of a Google account.`,
  );
}

async function loadShared(library: Library): Promise<Shared> {
  const id = await requireSpreadsheet(library.store);
  const google = await library.google.connect();
  await new Spreadsheet(google, id).version();
  return { google, id, permissions: await google.drive.listPermissions(id) };
}

function peopleOf({ permissions, google }: Shared): SheetPerson[] {
  return permissions.map((permission) => personOf(permission, google));
}

function personOf({ emailAddress, domain, role }: DrivePermission, { serviceAccount }: Google): SheetPerson {
  const email = emailAddress?.toLowerCase() ?? null;
  const access = role === 'owner' ? role : ['reader', 'commenter'].includes(role) ? 'viewer' : 'editor';
  return {
    email,
    name: email ?? (domain ? `Everyone at ${domain}` : 'Anyone with the link'),
    access,
    removable: email !== null && access !== 'owner' && email !== serviceAccount?.toLowerCase(),
  };
}

function explainRefusal(error: unknown): never {
  const inGoogle = "use the Share button in Google's own page of the Sheet";
  if (lacksScope(error)) {
    throw forbidden(
      `The Google sign-in does not allow sharing. Sign in again and tick every box, or ${inGoogle}.`,
      'Run "ledgerline google login".',
    );
  }
  if (!hasReason(error, 'notOwnFile')) throw error;
  throw forbidden(
    `Google lets Ledgerline share only a spreadsheet that it made with this sign-in. For this one, ${inGoogle}.`,
  );
}
