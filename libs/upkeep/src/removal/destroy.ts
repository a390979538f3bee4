import { rm, rmdir, stat } from 'node:fs/promises';
import { CACHE_NAMES, defaultDatabaseFile, DiskCache, forAdmins, keyFileOf } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { assertDatabaseIdle, describeDatabase, destroyDatabase } from '@ledgerline/store';
import { sweepWorkFolders } from '@ledgerline/transfer';

/** Says what `destroyLibrary` would delete, or why it would refuse. */
export const planDestruction = forAdmins(async ({ store, config }): Promise<{ database: string }> => {
  await assertDatabaseIdle(store);
  return { database: describeDatabase(config.databaseUrl) };
});

/** Deletes the database, and the key and caches that go with it. The library is closed afterwards. */
export const destroyLibrary = forAdmins(async (library): Promise<void> => {
  const { store, config, google } = library;
  await destroyDatabase(store, config.databaseUrl);
  google.close();
  await removeCaches(library);
  // A second library can share the data folder, and with it the key.
  if (await stat(defaultDatabaseFile(config.dataFolder)).catch(() => null)) return;
  await rm(keyFileOf(config), { force: true });
});

async function removeCaches(library: Library): Promise<void> {
  for (const name of CACHE_NAMES) await DiskCache.of(library, name).empty();
  await sweepWorkFolders(library.config.cacheFolder, 0);
  await rmdir(library.config.cacheFolder).catch(() => undefined);
}
