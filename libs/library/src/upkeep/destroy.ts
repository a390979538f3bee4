import { rm, rmdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { assertDatabaseIdle, describeDatabase, destroyDatabase } from '@ledgerline/store';
import { defaultDatabaseFile } from '../config';
import { cachedCoverPaths } from '../covers/cover-cache';
import type { Library } from '../library';
import { keyFileOf } from '../secrets/secret-key';

/** Says what `destroyLibrary` would delete, or why it would refuse. */
export async function planDestruction({ store, config }: Library): Promise<{ database: string }> {
  await assertDatabaseIdle(store);
  return { database: describeDatabase(config.databaseUrl) };
}

/** Deletes the database, and the key and caches that go with it. The library is closed afterwards. */
export async function destroyLibrary({ store, config, google }: Library): Promise<void> {
  await destroyDatabase(store, config.databaseUrl);
  google.close();
  await removeCachedCovers(config.cacheFolder);
  // A second library can share the data folder, and with it the key.
  if (await stat(defaultDatabaseFile(config.dataFolder)).catch(() => null)) return;
  await rm(keyFileOf(config), { force: true });
}

async function removeCachedCovers(cacheFolder: string): Promise<void> {
  const folder = join(cacheFolder, 'covers');
  for (const path of await cachedCoverPaths(folder)) await rm(path, { force: true });
  for (const ifEmpty of [folder, cacheFolder]) await rmdir(ifEmpty).catch(() => undefined);
}
