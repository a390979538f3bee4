import type { Heard } from '@ledgerline/domain';
import type { Database } from '../database/database';

/** Every track that the user has rated or played. */
export function loadHeard({ prisma }: Database, userId: string): Promise<(Heard & { trackId: string })[]> {
  return prisma.$queryRaw`
    SELECT track_id AS "trackId", rating, last_played_at AS "lastPlayedAt" FROM listening
    WHERE user_id = ${userId} AND (rating IS NOT NULL OR last_played_at IS NOT NULL)`;
}
