import type { Database } from '../database/database';

/** The tracks of a source that are not missing, in the library's order. */
export function presentTrackIds(
  { prisma }: Database,
  sourceId: string,
): Promise<{ id: string; driveId: string | null }[]> {
  return prisma.$queryRaw`
    SELECT id, drive_id AS "driveId" FROM tracks
    WHERE source_id = ${sourceId} AND status = 'present' ORDER BY sort_key, id`;
}

export async function hasTracks({ prisma }: Database): Promise<boolean> {
  return (await prisma.$queryRaw<unknown[]>`SELECT id FROM tracks LIMIT 1`).length > 0;
}
