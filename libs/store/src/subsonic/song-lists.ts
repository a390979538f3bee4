import type { Database } from '../database/database';
import { raw } from '../database/sql';
import { matchingTracksSql } from '../tracks/matching-tracks';
import type { TrackSearch } from '../tracks/matching-tracks';

export async function sampleTrackIds(db: Database, search: TrackSearch, count: number): Promise<string[]> {
  const rows = await db.prisma.$queryRaw<{ id: string }[]>`
    SELECT tracks.id FROM ${await matchingTracksSql(db, search)} ORDER BY random() LIMIT ${count}`;
  return rows.map((row) => row.id);
}

/** Of the matching tracks, which all lie under `path`, those that are in no subfolder of it. */
export async function trackIdsDirectlyIn(db: Database, search: TrackSearch, path: string): Promise<string[]> {
  const rest = raw(`substr(path, ${path === '' ? 1 : [...path].length + 2})`);
  const rows = await db.prisma.$queryRaw<{ id: string }[]>`
    SELECT tracks.id FROM ${await matchingTracksSql(db, search)} AND ${rest} NOT LIKE '%/%'
    ORDER BY sort_key || '', tracks.id`;
  return rows.map((row) => row.id);
}
