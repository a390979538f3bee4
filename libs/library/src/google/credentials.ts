import type { Explanation } from '@ledgerline/domain';
import { GoogleError, parseCredentials, readCredentialsFile } from '@ledgerline/google';
import type { ConnectionOptions, GoogleCredentials } from '@ledgerline/google';
import { readValue, writeValue, type Database, type Store, type Transaction } from '@ledgerline/store';
import type { Config } from '../config/config';
import { digestOf } from '../secrets/bearer-secrets';
import { seal, unseal } from '../secrets/sealing';

export interface KnownCredentials {
  /** Tells one set of credentials from another, and reveals nothing of them. */
  id: string;
  credentials: GoogleCredentials;
  /** Null for the file that the environment names. */
  signedInAt: string | null;
}

interface StoredSignIn {
  id: string;
  sealed: string;
  signedInAt: string;
}

const KEY = 'google.sign-in';

/** Those of LEDGERLINE_GOOGLE_CREDENTIALS, or else the stored sign-in. Read afresh, as either can change. */
export async function currentCredentials(config: Config, db: Database): Promise<KnownCredentials | null> {
  if (config.googleCredentialsFile === null) return storedCredentials(config, db);
  const credentials = await readCredentialsFile(config.googleCredentialsFile);
  return { id: idOf(credentials), credentials, signedInAt: null };
}

export async function storedCredentials(config: Config, db: Database): Promise<KnownCredentials | null> {
  const stored = await readValue<StoredSignIn>(db, KEY);
  if (!stored) return null;
  const credentials = parseCredentials(await unseal(config, 'google-sign-in', stored.sealed));
  return { id: stored.id, credentials, signedInAt: stored.signedInAt };
}

export async function storeCredentials(
  config: Config,
  store: Store,
  credentials: GoogleCredentials,
): Promise<void> {
  const signIn: StoredSignIn = {
    id: idOf(credentials),
    sealed: await seal(config, 'google-sign-in', JSON.stringify(credentials)),
    signedInAt: new Date().toISOString(),
  };
  await store.write(async (tx) => {
    await forgetCredentials(tx);
    await forgetRefusal(tx, signIn.id);
    await writeValue(tx, KEY, signIn);
  });
}

/** False if none were stored. */
export async function forgetCredentials(tx: Transaction): Promise<boolean> {
  const stored = await readValue<StoredSignIn>(tx, KEY);
  if (!stored) return false;
  await forgetRefusal(tx, stored.id);
  await writeValue(tx, KEY, null);
  return true;
}

export function connectionOf({ googleUrl, retryBaseMs }: Config): ConnectionOptions {
  return { rootUrl: googleUrl, retryBaseMs };
}

export function notSignedIn(): GoogleError {
  return new GoogleError('sign-in-needed', 'Ledgerline is not signed in to Google. ', {
    hint: 'Run "ledgerline google login", or set LEDGERLINE_GOOGLE_CREDENTIALS.',
  });
}

function idOf(credentials: GoogleCredentials): string {
  return digestOf(JSON.stringify(credentials));
}

/** Google's refusal of some credentials, stored so that every process sees it. */
export interface Refusal extends Explanation {
  /** When Google last said so, in milliseconds. */
  at: number;
}

function keyOf(credentialsId: string): string {
  return `google.refusal.${credentialsId}`;
}

export function loadRefusal(db: Database, credentialsId: string): Promise<Refusal | null> {
  return readValue<Refusal>(db, keyOf(credentialsId));
}

export function saveRefusal(tx: Transaction, credentialsId: string, refusal: Refusal): Promise<void> {
  return writeValue(tx, keyOf(credentialsId), refusal);
}

export function forgetRefusal(tx: Transaction, credentialsId: string): Promise<void> {
  return writeValue(tx, keyOf(credentialsId), null);
}
