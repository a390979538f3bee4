import type { AllowedSources, TrackState } from '@ledgerline/domain';
import { trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';

/** An album's first tracks are enough to find its folders and a picture in its tags. */
const MOST_TRACKS = 100;

/** The present tracks of an album, in order, with those that have a picture first. */
export async function tracksForCover(
  { prisma }: Database,
  albumId: string,
  allowed: AllowedSources,
): Promise<TrackState[]> {
  const rows = await prisma.$queryRaw<{ state: string }[]>`
    SELECT state FROM tracks WHERE album_id = ${albumId} AND status = 'present' AND ${trackAccessSql(allowed)}
    ORDER BY COALESCE(has_cover, 0) DESC, sort_key, id LIMIT ${MOST_TRACKS}`;
  return rows.map((row) => JSON.parse(row.state) as TrackState);
}

/** Drive lets several folders have one name. */
export function driveFoldersAt(
  { prisma }: Database,
  sourceId: string,
  path: string,
): Promise<{ id: string; sharedDrive: string | null }[]> {
  return prisma.$queryRaw`
    SELECT drive_id AS id, shared_drive AS "sharedDrive" FROM drive_entries
    WHERE source_id = ${sourceId} AND path = ${path} ORDER BY drive_id`;
}
