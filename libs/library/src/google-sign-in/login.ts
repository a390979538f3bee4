import { conflict, invalid, LedgerlineError } from '@ledgerline/domain';
import { beginSignIn, createGoogle, finishSignIn, revokeSignIn } from '@ledgerline/google';
import type { GoogleCredentials, OAuthClient, PendingSignIn } from '@ledgerline/google';
import { readValue, writeValue, type Database } from '@ledgerline/store';
import { connectionOf, forgetCredentials, storeCredentials, storedCredentials } from '../google/credentials';
import type { Library } from '../library';
import { seal, unseal } from '../secrets/sealing';
import { forAdmins } from '../use-case';

const CLIENT_KEY = 'google.client';
const PENDING_KEY = 'google.pending-login';

/** How long a login waits for the person. */
export const LOGIN_MINUTES = 30;

interface StoredLogin {
  sealed: string;
  expiresAt: number;
}

export interface Logout {
  /** False when no sign-in was stored. */
  removed: boolean;
  /** Whether Google ended the grant. A service account's key is only ever deleted in the Cloud console. */
  revoked: boolean;
}

/** Gives the consent page's address. It replaces an unfinished login, and any process can finish it. */
export const beginLogin = forAdmins(
  async (
    library,
    _caller,
    redirectUri: string,
    client?: OAuthClient,
    allowTrash: boolean = false,
  ): Promise<string> => {
    const { config, store } = library;
    const pending = beginSignIn(
      client ?? (await rememberedClient(library)),
      redirectUri,
      connectionOf(config),
      allowTrash,
    );
    const login: StoredLogin = {
      sealed: await seal(config, 'google-login', JSON.stringify(pending)),
      expiresAt: Date.now() + LOGIN_MINUTES * 60_000,
    };
    await store.write((tx) => writeValue(tx, PENDING_KEY, login));
    return pending.url;
  },
);

/** Takes the address that Google sent the browser to. After a wrong one, the login still waits. */
export const finishLogin = forAdmins(async ({ config, store }, _caller, address: string): Promise<void> => {
  const login = await readValue<StoredLogin>(store, PENDING_KEY);
  if (!login || login.expiresAt < Date.now()) {
    throw conflict(`No login was begun in the last ${LOGIN_MINUTES} minutes. Start a new one.`);
  }
  const pending = JSON.parse(await unseal(config, 'google-login', login.sealed)) as PendingSignIn;
  const { credentials } = await finishSignIn(pending, address, connectionOf(config));
  await storeCredentials(config, store, credentials);
  const client = await seal(config, 'google-client', JSON.stringify(pending.client));
  await store.write(async (tx) => {
    await writeValue(tx, CLIENT_KEY, client);
    await writeValue(tx, PENDING_KEY, null);
  });
});

/** Stores credentials that need no consent page, such as a service account's, once Google accepts them. */
export const loginWithCredentials = forAdmins(
  async ({ config, store }, _caller, credentials: GoogleCredentials): Promise<void> => {
    await createGoogle({ ...connectionOf(config), credentials }).check();
    await storeCredentials(config, store, credentials);
  },
);

/**
 * Forgets the stored sign-in. Revoking it as well signs the account out of every client of the Cloud project.
 * If that fails, only `force` forgets it.
 */
export const logout = forAdmins(
  async (library, _caller, force: boolean, revoke: boolean = true): Promise<Logout> => {
    const revoked =
      revoke &&
      (await revokeStored(library).catch((error: unknown) => {
        if (!(error instanceof LedgerlineError)) throw error;
        if (force) return false;
        throw new LedgerlineError(
          error.kind,
          `The sign-in is kept, as it could not be revoked. ${error.message}`,
          [error.hint, 'Add --force to forget it anyway.'].filter(Boolean).join(' '),
        );
      }));
    return { removed: await library.store.write(forgetCredentials), revoked };
  },
);

export async function remembersClient(db: Database): Promise<boolean> {
  return (await readValue<string>(db, CLIENT_KEY)) !== null;
}

async function revokeStored({ config, store }: Library): Promise<boolean> {
  const credentials = (await storedCredentials(config, store))?.credentials;
  if (credentials?.type !== 'authorized_user') return false;
  await revokeSignIn(credentials, connectionOf(config));
  return true;
}

async function rememberedClient({ config, store }: Library): Promise<OAuthClient> {
  const sealed = await readValue<string>(store, CLIENT_KEY);
  if (sealed !== null) return JSON.parse(await unseal(config, 'google-client', sealed)) as OAuthClient;
  throw invalid(
    "The first login needs a JSON file from the Google Cloud console: a service account's key, which is the short way, or a Desktop OAuth client. docs/google.md shows how to get either.",
    'Name it with --service-account FILE or --client FILE.',
  );
}
