import { api, isUnreachable } from '../../api/client';
import type { Track } from '../../api/generated/openapi';
import { refreshQueries } from '../../api/queries';
import { isSpoken } from '../tracks';

const RETRY_MS = 30_000;
const RESUME_STEP_MS = 10_000;

const resends = new Map<string, number>();
let lastSaved = { id: '', positionMs: 0 };

/** A play made while the server is out of reach is sent later. Its time makes a repeat harmless. */
export function recordPlay(track: Track, playedAt = new Date().toISOString()): void {
  api.post('/api/plays', { body: { plays: [{ trackId: track.id, playedAt }] } }).catch((error: unknown) => {
    if (isUnreachable(error)) setTimeout(() => recordPlay(track, playedAt), RETRY_MS);
  });
}

/** Where a book or an episode was left; 0 for anything else. */
export async function resumePositionOf(track: Track): Promise<number> {
  if (!isSpoken(track)) return 0;
  const { id } = track;
  const { positionMs } = await api.get('/api/tracks/{id}/listening', { id });
  lastSaved = { id, positionMs: positionMs ?? 0 };
  return lastSaved.positionMs;
}

/** A position of 0 clears it. */
export function keepResumePosition(track: Track, positionMs: number, when: 'now' | 'at times'): void {
  if (!isSpoken(track)) return;
  const { id } = track;
  const moved = id === lastSaved.id ? Math.abs(positionMs - lastSaved.positionMs) : Infinity;
  if (moved < (when === 'now' ? 1 : RESUME_STEP_MS)) return;
  lastSaved = { id, positionMs };
  sendPosition(id, positionMs, Date.now(), when === 'now');
}

/** One that the server could not be reached for is sent again, until a later one takes its place. */
function sendPosition(id: string, positionMs: number, at: number, isResting: boolean): void {
  clearTimeout(resends.get(id));
  const body = { positionMs, ageMs: Math.max(0, Date.now() - at) };
  api.put('/api/tracks/{id}/position', { id, body }, { keepalive: true }).then(
    () => (isResting ? refreshQueries() : undefined),
    (error: unknown) => {
      if (!isUnreachable(error)) return;
      clearTimeout(resends.get(id));
      resends.set(
        id,
        window.setTimeout(() => sendPosition(id, positionMs, at, isResting), RESUME_STEP_MS),
      );
    },
  );
}
