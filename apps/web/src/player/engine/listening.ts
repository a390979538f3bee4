import { api, isUnreachable } from '../../api/client';
import type { Track } from '../../api/generated/openapi';

const RETRY_MS = 30_000;
/** Each saved position is an event in the log, so a playing episode saves one only this often. */
const RESUME_STEP_MS = 60_000;

let lastSaved = { id: '', positionMs: 0 };

/** A play made while the server is out of reach is sent later. Its time makes a repeat harmless. */
export function recordPlay(track: Track, playedAt = new Date().toISOString()): void {
  api.post('/api/plays', { body: { plays: [{ trackId: track.id, playedAt }] } }).catch((error: unknown) => {
    if (isUnreachable(error)) setTimeout(() => recordPlay(track, playedAt), RETRY_MS);
  });
}

/** Where an episode was left; 0 for anything else. */
export async function resumePositionOf({ id, type }: Track): Promise<number> {
  if (type !== 'podcast-episode') return 0;
  const { positionMs } = await api.get('/api/tracks/{id}/listening', { id });
  lastSaved = { id, positionMs: positionMs ?? 0 };
  return lastSaved.positionMs;
}

/** A position of 0 clears it. */
export function keepResumePosition({ id, type }: Track, positionMs: number, when: 'now' | 'at times'): void {
  if (type !== 'podcast-episode') return;
  const moved = id === lastSaved.id ? Math.abs(positionMs - lastSaved.positionMs) : Infinity;
  if (moved < (when === 'now' ? 1 : RESUME_STEP_MS)) return;
  lastSaved = { id, positionMs };
  api
    .put('/api/tracks/{id}/position', { id, body: { positionMs } }, { keepalive: true })
    .catch(() => undefined);
}
