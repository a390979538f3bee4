import type { Heard } from '@ledgerline/domain';
import type { Session } from '../database/session';

/** Every track that the user has rated or played. */
export function loadHeard({ prisma }: Session, userId: string): Promise<(Heard & { trackId: string })[]> {
  return prisma.$queryRaw`
    SELECT track_id AS "trackId", rating, last_played_at AS "lastPlayedAt" FROM listening
    WHERE user_id = ${userId} AND (rating IS NOT NULL OR last_played_at IS NOT NULL)`;
}
