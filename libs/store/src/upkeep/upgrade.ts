import { chunks, groupBy, listeningStream, newBatch, unique } from '@ledgerline/domain';
import type { Logger, Refiling, StreamChange } from '@ledgerline/domain';
import { allowedSourceIds } from '../accounts/source-access';
import { oneTrackOfEachAlbum } from '../albums/albums';
import { decideRefiling } from '../albums/refile-tracks';
import { loadSummaries } from '../albums/summaries';
import { readValue, writeValue } from '../coordination/key-values';
import type { Transaction } from '../database/database';
import type { Store } from '../database/store';
import { loadAllListening } from '../listening/listening';
import { appendEvents, changesOfRefiling } from '../log/append';
import { replaceReadModels } from '../log/projections';
import { withholdOlderAddresses } from '../log/withheld-data';
import { loadTracks } from '../tracks/load-tracks';
import { partJointCredits } from './joint-credits';

/** Set by a migration that leaves work which SQL cannot do. */
export const UPGRADE_DUE_KEY = 'upgrade-due';
const ALBUMS_PER_STEP = 500;

/** One transaction, so an upgrade that is cut short is done anew, and processes that start together do it once. */
export async function finishUpgrade(store: Store, log: Logger): Promise<void> {
  if (!(await readValue(store, UPGRADE_DUE_KEY))) return;
  await store.write(async (tx) => {
    if (!(await readValue(tx, UPGRADE_DUE_KEY))) return;
    log.info({}, 'Upgrading the library. A large one takes a minute.');
    await withholdOlderAddresses(tx);
    await replaceReadModels(tx);
    await refileAlbums(tx);
    await writeValue(tx, UPGRADE_DUE_KEY, null);
  });
}

/** Parts the editions that a log of an older format holds as one album, and the artists that it holds as one. */
export async function refileAlbums(tx: Transaction): Promise<void> {
  const origin = newBatch('scanner');
  await partJointCredits(tx, origin);
  for (const ids of chunks(await oneTrackOfEachAlbum(tx), ALBUMS_PER_STEP)) {
    const unchanged = [...(await loadTracks(tx, ids)).values()].map((track) => ({
      before: track,
      after: track,
    }));
    const refiling = await decideRefiling(tx, unchanged, 'upgrade');
    await appendEvents(tx, origin, await changesOfRefiling(tx, refiling, []));
    await appendEvents(tx, origin, await marksToCarry(tx, refiling));
  }
}

/** A member whose sources lack the part that kept an album's id gets their star and rating on the largest that they have. */
async function marksToCarry(tx: Transaction, { filings }: Refiling): Promise<StreamChange[]> {
  const parted = [...filings.values()].flat().flatMap(({ id, from }) => (from ? { id, from } : []));
  const partsOf = groupBy(parted, ({ from }) => from);
  const changes: StreamChange[] = [];
  for (const { userId, trackId: albumId, ...values } of await loadAllListening(tx, [...partsOf.keys()])) {
    const parts = unique((partsOf.get(albumId) ?? []).map(({ id }) => id));
    const seen = await loadSummaries(tx, await allowedSourceIds(tx, userId), [albumId, ...parts]);
    const sizeOf = (id: string): number => seen.get(id)?.trackCount ?? 0;
    const [part] = seen.has(albumId)
      ? []
      : parts.filter((id) => seen.has(id)).sort((a, b) => sizeOf(b) - sizeOf(a));
    if (part === undefined) continue;
    changes.push({
      stream: listeningStream(userId, part),
      expectedVersion: 0,
      events: [{ type: 'ListeningTransferred', data: { values, playsGained: [], playsLost: [] } }],
    });
  }
  return changes;
}
