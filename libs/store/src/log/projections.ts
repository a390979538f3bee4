import { setImmediate as breathe } from 'node:timers/promises';
import type { Recorded } from '@ledgerline/domain';
import { formerIdProjection } from '../albums/former-ids';
import type { Database, Projection, Transaction } from '../database/database';
import { raw } from '../database/sql';
import type { Store } from '../database/store';
import { deviceProjection } from '../devices';
import { listeningProjection } from '../listening/listening';
import { playProjection } from '../listening/plays';
import { playlistProjection } from '../playlists';
import { conflictProjection, removedRowProjection } from '../sheet';
import { driveTrackProjection } from '../sources/drive-tracks';
import { sourceProjection } from '../sources/sources';
import { facetProjection } from '../tracks/facet-projection';
import { trackProjection } from '../tracks/track-projection';
import { activityProjection } from './activity';
import { eventsAfter } from './read-log';

export const PROJECTIONS: readonly Projection[] = [
  sourceProjection,
  deviceProjection,
  // It reads the tracks as they were, so it comes before them.
  facetProjection,
  trackProjection,
  driveTrackProjection,
  formerIdProjection,
  conflictProjection,
  removedRowProjection,
  listeningProjection,
  playProjection,
  playlistProjection,
  activityProjection,
];

export const READ_MODEL_TABLES = PROJECTIONS.flatMap(({ table, derivedTables = [] }) => [
  table,
  ...derivedTables,
]);

const EVENTS_PER_STEP = 1000;

/** Recreates the read models in one transaction: readers see the old ones until it commits. */
export function rebuildReadModels(store: Store): Promise<{ events: number }> {
  return store.write(async (tx) => ({ events: await replaceReadModels(tx) }));
}

export async function replaceReadModels(tx: Transaction): Promise<number> {
  for (const table of READ_MODEL_TABLES) await tx.fast.execute(raw(`DELETE FROM "${table}"`));
  return replayLog(tx, tx);
}

/** Projects the whole log of `from` into the empty read models of `into`, and counts its events. */
export async function replayLog(
  from: Database,
  into: Transaction,
  inspect?: (event: Recorded) => void,
): Promise<number> {
  let count = 0;
  for (let position = 0; ;) {
    const events = await eventsAfter(from, position, EVENTS_PER_STEP);
    const last = events.at(-1);
    if (!last) return count;
    if (inspect) events.forEach(inspect);
    for (const projection of PROJECTIONS) await projection.apply(into, events);
    count += events.length;
    position = last.position;
    await breathe();
  }
}
