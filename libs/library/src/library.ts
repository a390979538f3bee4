import { mkdir } from 'node:fs/promises';
import { messageOf, SILENT_LOGGER, unavailable, type Logger } from '@ledgerline/domain';
import { finishUpgrade, lastPosition, Store, whileHosting } from '@ledgerline/store';
import type { Config } from './config/config';
import { GoogleAccess } from './google/google-access';

/** What one process has open. Use cases are functions that take this, or just the part they need. */
export interface Library {
  readonly config: Config;
  readonly store: Store;
  readonly google: GoogleAccess;
  readonly log: Logger;
  close(): Promise<void>;
}

/** The injection token under which the NestJS apps receive the library. */
export const LIBRARY = Symbol('Library');

export async function openLibrary(config: Config, log: Logger = SILENT_LOGGER): Promise<Library> {
  await mkdir(config.dataFolder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw unavailable(`Cannot make the data folder: ${messageOf(error)}. Check LEDGERLINE_DATA.`);
  });
  const store = await Store.open(config.databaseUrl);
  await finishUpgrade(store, log).catch(async (error: unknown) => {
    await store.close();
    throw error;
  });
  const google = new GoogleAccess(config, store, log);
  const close = async (): Promise<void> => {
    google.close();
    await store.close();
  };
  return { config, store, google, log, close };
}

/** Marks the library as in use by a server or a worker while `work` runs. */
export function hostLibrary({ store }: Library, work: () => Promise<void>): Promise<void> {
  return whileHosting(store, work);
}

export function databaseAnswers({ store }: Library): Promise<boolean> {
  return lastPosition(store).then(
    () => true,
    () => false,
  );
}
// The store's types and names that use cases take and give. Apps know them from here, and never import the store.
export { ALBUM_ORDERS, currentTrace, LINK_KINDS, TOKEN_KINDS, withTrace } from '@ledgerline/store';
export type {
  Account,
  AccountLink,
  Album,
  AlbumOrder,
  Artist,
  BrowserSession,
  FacetPage,
  FacetValue,
  Genre,
  KeywordCount,
  LeaseOptions,
  Rights,
  CountedPage,
  TokenRecord,
  Totals,
  Verification,
} from '@ledgerline/store';
