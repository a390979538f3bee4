import { messageWithHint, unavailable, type Caller } from '@ledgerline/domain';
import { readClientFile, readCredentialsFile } from '@ledgerline/google';
import { getGoogleStatus, loginWithCredentials, logout } from '@ledgerline/library';
import type { GoogleStatus, Library, Logout } from '@ledgerline/library';
import { action } from '../command-context';
import { tell } from '../terminal/output';
import { loginInBrowser } from './browser-login';

export interface LoginOptions {
  client?: string;
  serviceAccount?: string;
  port?: number;
  allowTrash?: boolean;
}

const OVERRIDDEN = 'LEDGERLINE_GOOGLE_CREDENTIALS is set, and is used for as long as it is.';

export const login = action(async ({ library, caller, answer }, options: LoginOptions) => {
  await signIn(library, caller, options);
  if (library.config.googleCredentialsFile !== null) tell(`The sign-in is stored. ${OVERRIDDEN}`);
  await answer(await getGoogleStatus(library, caller, { check: true }), describeStatus);
});

export const status = action(async ({ library, caller, answer }) => {
  const found = await getGoogleStatus(library, caller, { check: true });
  const isBroken = found.state !== 'signed-in' && found.state !== 'signed-out';
  await answer(found, isBroken ? () => [] : describeStatus);
  if (isBroken) throw unavailable(found.message ?? found.state, found.hint);
});

export const signOut = action(async ({ library, caller, answer }, force: boolean, revoke: boolean) => {
  await answer(await logout(library, caller, force, revoke), describeLogout);
  if (library.config.googleCredentialsFile !== null) tell(OVERRIDDEN);
});

async function signIn(
  library: Library,
  caller: Caller,
  { client, serviceAccount, port = 0, allowTrash = false }: LoginOptions,
): Promise<void> {
  if (serviceAccount !== undefined)
    return loginWithCredentials(library, caller, await readCredentialsFile(serviceAccount));
  return loginInBrowser(
    library,
    caller,
    client === undefined ? undefined : await readClientFile(client),
    port,
    allowTrash,
  );
}

function describeStatus({
  message,
  hint,
  origin,
  account,
  signedInAt,
  missingScopes,
}: GoogleStatus): string[] {
  if (message !== null) return [messageWithHint({ message, hint })];
  const how =
    origin === 'environment' ? 'through LEDGERLINE_GOOGLE_CREDENTIALS' : `since ${signedInAt?.split('T')[0]}`;
  return [
    `Signed in to Google ${how}.`,
    ...(account === null
      ? []
      : [
          `Share your Drive folders and the Sheet with ${account}.`,
          '  Music: share its folder as a viewer, then run "ledgerline scan" with the link.',
          '  The Sheet: make an empty spreadsheet, share it as an editor, then run "ledgerline sheet link" with the link.',
        ]),
    ...(missingScopes ?? []).map((scope) => `The sign-in lacks ${scope}. Log in again and tick every box.`),
  ];
}

function describeLogout({ removed, revoked }: Logout): string[] {
  if (!removed) return ['No sign-in was stored.'];
  if (revoked) return ['Signed out, and Google has revoked the access.'];
  return [
    "Signed out. To end the access too, remove it from your Google account's connections, or delete the service account's key.",
  ];
}
