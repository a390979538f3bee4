import type { Database } from '../database/database';

export interface ResumePoint {
  trackId: string;
  positionMs: number;
  firstSavedAt: string;
  savedAt: string;
}

/** Every track that the user has a position in, the latest first. */
export function loadResumePoints({ prisma }: Database, userId: string): Promise<ResumePoint[]> {
  return prisma.$queryRaw`
    SELECT track_id AS "trackId", position_ms AS "positionMs", MIN(at) AS "firstSavedAt", MAX(at) AS "savedAt"
    FROM listening JOIN events ON stream = 'listening:' || listening.id AND type = 'ResumePositionSaved'
    WHERE user_id = ${userId} AND position_ms IS NOT NULL
    GROUP BY track_id, position_ms ORDER BY 4 DESC, 1`;
}
