import type { Chapter } from '@ledgerline/domain';
import type { Track } from '../api/generated/openapi';
import { useApi } from '../api/queries';
import { usePlayerState } from './store';

/** Reading chapters opens the file, so a song is asked for them only if it is as long as a mix or a concert. */
const LONG_MS = 15 * 60_000;
/** A seek lands a little to either side of its mark. */
const LEAD_MS = 100;

export function useChapters(track: Track | null | undefined): readonly Chapter[] {
  const enabled = track?.type === 'song' && (track.audiobook || (track.durationMs ?? 0) >= LONG_MS);
  const { data } = useApi(
    '/api/tracks/{id}/chapters',
    { id: track?.id ?? '' },
    { enabled, meta: { live: false }, staleTime: Infinity },
  );
  return (enabled && data?.items) || [];
}

/** Of the chapter that is being heard; -1 before the first. */
export function useChapterIndex(chapters: readonly Chapter[]): number {
  return usePlayerState(({ positionMs }) =>
    chapters.findLastIndex(({ startMs }) => startMs <= positionMs + LEAD_MS),
  );
}
