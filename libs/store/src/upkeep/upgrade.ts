import { chunks, newBatch, type Logger } from '@ledgerline/domain';
import { oneTrackOfEachAlbum } from '../albums/albums';
import { decideRefiling } from '../albums/refile-tracks';
import { readValue, writeValue } from '../coordination/key-values';
import type { Transaction } from '../database/database';
import type { Store } from '../database/store';
import { appendEvents, changesOfRefiling } from '../log/append';
import { replaceReadModels } from '../log/projections';
import { loadTracks } from '../tracks/load-tracks';

/** Set by a migration that leaves work which SQL cannot do. */
export const UPGRADE_DUE_KEY = 'upgrade-due';
const ALBUMS_PER_STEP = 500;

/** One transaction, so an upgrade that is cut short is done anew, and processes that start together do it once. */
export async function finishUpgrade(store: Store, log: Logger): Promise<void> {
  if (!(await readValue(store, UPGRADE_DUE_KEY))) return;
  await store.write(async (tx) => {
    if (!(await readValue(tx, UPGRADE_DUE_KEY))) return;
    log.info({}, 'Upgrading the library. A large one takes a minute.');
    await replaceReadModels(tx);
    await refileAlbums(tx);
    await writeValue(tx, UPGRADE_DUE_KEY, null);
  });
}

/** Parts the editions that a log of an older format holds as one album. */
export async function refileAlbums(tx: Transaction): Promise<void> {
  const origin = newBatch('scanner');
  for (const ids of chunks(await oneTrackOfEachAlbum(tx), ALBUMS_PER_STEP)) {
    const unchanged = [...(await loadTracks(tx, ids)).values()].map((track) => ({
      before: track,
      after: track,
    }));
    await appendEvents(tx, origin, await changesOfRefiling(tx, await decideRefiling(tx, unchanged), []));
  }
}
