import { driveTrackId, isTrackEvent, placeGivenBy, trackIdOf } from '@ledgerline/domain';
import type { Database, Projection } from '../database/database';
import { listOf, upsertRows } from '../database/sql';

/** Most Drive files have the track whose id derives from theirs, so only the others get a row. */
export const driveTrackProjection: Projection = {
  table: 'drive_tracks',
  async apply(tx, events) {
    const latest = new Map<string, string | null>();
    for (const event of events.filter(isTrackEvent)) {
      const { driveId, imageId } = placeGivenBy(event) ?? {};
      if (driveId === undefined || imageId !== undefined) continue;
      if (trackIdOf(event) !== driveTrackId(driveId)) latest.set(driveId, trackIdOf(event));
      else if (event.version > 1) latest.set(driveId, null);
    }
    if (latest.size === 0) return;
    await tx.fast.execute`DELETE FROM drive_tracks WHERE id IN ${listOf(tx, [...latest.keys()])}`;
    const rows = [...latest].flatMap(([driveId, id]) => (id ? { id: driveId, track_id: id } : []));
    await upsertRows(tx, 'drive_tracks', ['id'], rows);
  },
};

/**
 * Gives, for each of these Drive files, the track that had it last, or else the id that a new track of it gets.
 * That track may have another file by now.
 */
export async function driveTrackIds(
  db: Database,
  driveIds: readonly string[],
): Promise<(driveId: string) => string> {
  if (driveIds.length === 0) return driveTrackId;
  const rows = await db.fast.query<{ id: string; track_id: string }>`
    SELECT id, track_id FROM drive_tracks WHERE id IN ${listOf(db, driveIds)}`;
  const found = new Map(rows.map((row) => [row.id, row.track_id]));
  return (driveId) => found.get(driveId) ?? driveTrackId(driveId);
}
