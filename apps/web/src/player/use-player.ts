import type { Track } from '@ledgerline/library';
import { useMemo } from 'react';
import { controls } from './controls';
import { addToQueue, play, playNext, shuffle } from './start-playing';
import type { Playable } from './start-playing';
import { usePlayerState } from './store';
import { useCurrentTrack } from './tracks';

export interface Player {
  current: Track | null;
  isPlaying: boolean;
  /** From the top, or from a row. Giving that row's track id too lets a long query start at once. */
  play: (what: Playable, index?: number, trackId?: string) => void;
  shuffle: (what: Playable) => void;
  playNext: (what: Playable) => void;
  addToQueue: (what: Playable) => void;
  /** Pauses or resumes. */
  toggle: () => void;
}

/** It renders again when the track or `isPlaying` changes, and not as the time passes. */
export function usePlayer(): Player {
  const current = useCurrentTrack() ?? null;
  const isPlaying = usePlayerState(({ status }) => status === 'playing');
  return useMemo(
    () => ({ current, isPlaying, play, shuffle, playNext, addToQueue, toggle: controls.toggle }),
    [current, isPlaying],
  );
}
