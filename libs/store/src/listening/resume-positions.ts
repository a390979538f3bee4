import { blankListening, type Listening } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { keptIds } from '../tracks/load-tracks';
import { loadListening } from './listening';

export interface ResumePoint {
  trackId: string;
  positionMs: number;
  firstSavedAt: string;
  savedAt: string;
}

type SavedPosition = Omit<ResumePoint, 'positionMs'> & { positionMs: number | null };

/** By track id. A merged track has the newest position among its copies, and its own again once they are separated. */
async function loadSavedPositions(db: Database, userId: string): Promise<Map<string, SavedPosition>> {
  const rows = await db.fast.query<SavedPosition>`
    SELECT track_id AS "trackId", position_ms AS "positionMs", first_saved_at AS "firstSavedAt", saved_at AS "savedAt"
    FROM resume_positions WHERE user_id = ${userId} ORDER BY saved_at`;
  const ids = await keptIds(
    db,
    rows.map(({ trackId }) => trackId),
  );
  const kept = rows.map((row, at) => ({ ...row, trackId: ids[at] ?? row.trackId }));
  return new Map(kept.map((row) => [row.trackId, row]));
}

/** Every track that the user has a position in, the latest first. Older releases kept positions in the log. */
export async function loadResumePoints(db: Database, userId: string): Promise<ResumePoint[]> {
  const saved = await loadSavedPositions(db, userId);
  const logged = await db.fast.query<ResumePoint>`
    SELECT track_id AS "trackId", position_ms AS "positionMs", MIN(at) AS "firstSavedAt", MAX(at) AS "savedAt"
    FROM listening JOIN events ON stream = 'listening:' || listening.id
      AND type IN ('ResumePositionSaved', 'ListeningTransferred')
    WHERE user_id = ${userId} AND position_ms IS NOT NULL
    GROUP BY track_id, position_ms ORDER BY 1`;
  return [...saved.values(), ...logged.filter(({ trackId }) => !saved.has(trackId))]
    .filter((point): point is ResumePoint => point.positionMs !== null)
    .sort((one, other) => other.savedAt.localeCompare(one.savedAt));
}

/** `loadListening`, with the positions that are kept outside the log. */
export async function loadListeningWithPositions(
  db: Database,
  userId: string,
  trackIds: readonly string[],
): Promise<Map<string, Listening>> {
  const [states, saved] = [await loadListening(db, userId, trackIds), await loadSavedPositions(db, userId)];
  for (const { trackId, positionMs } of trackIds.flatMap((id) => saved.get(id) ?? []))
    states.set(trackId, { ...(states.get(trackId) ?? blankListening(userId, trackId)), positionMs });
  return states;
}

/** A position that was saved later than `savedAt` stays. */
export async function saveResumePosition(
  { fast }: Transaction,
  userId: string,
  { trackId, positionMs, savedAt }: Omit<SavedPosition, 'firstSavedAt'>,
): Promise<void> {
  await fast.execute`
    INSERT INTO resume_positions (user_id, track_id, position_ms, first_saved_at, saved_at)
    VALUES (${userId}, ${trackId}, ${positionMs}, ${savedAt}, ${savedAt})
    ON CONFLICT (user_id, track_id) DO UPDATE SET position_ms = excluded.position_ms, saved_at = excluded.saved_at
    WHERE resume_positions.saved_at <= excluded.saved_at`;
}
