export const REPLAY_GAIN_MODES = ['off', 'track', 'album'] as const;
export type ReplayGainMode = (typeof REPLAY_GAIN_MODES)[number];

/** Caps the boost, as a wrong tag could harm ears and speakers. */
const MOST_GAIN_DB = 12;

type Gains = Record<'trackGain' | 'trackPeak' | 'albumGain' | 'albumPeak', number | null>;

/** What to multiply the samples by, without clipping. Absent tags fall back to those of the other mode. */
export function replayGainFactor(tags: Gains | null, mode: ReplayGainMode): number {
  if (!tags || mode === 'off') return 1;
  const isAlbum = mode === 'album' ? tags.albumGain !== null : tags.trackGain === null;
  const gain = (isAlbum ? tags.albumGain : tags.trackGain) ?? 0;
  const peak = isAlbum ? (tags.albumPeak ?? tags.trackPeak) : (tags.trackPeak ?? tags.albumPeak);
  // Without a known peak, any boost could clip.
  return Math.min(10 ** (Math.min(gain, MOST_GAIN_DB) / 20), peak !== null && peak > 0 ? 1 / peak : 1);
}

interface FadeTrack {
  albumId: string | null;
  discNumber: number | null;
  trackNumber: number | null;
  durationMs: number | null;
}

/** How long two tracks overlap. Neighbours on an album never do, since they may be one piece of music. */
export function crossfadeMs(from: FadeTrack, to: FadeTrack, wantedMs: number): number {
  const isSameDisc =
    from.albumId !== null && from.albumId === to.albumId && from.discNumber === to.discNumber;
  if (isSameDisc && from.trackNumber !== null && to.trackNumber === from.trackNumber + 1) return 0;
  return Math.min(wantedMs, (from.durationMs ?? 0) / 3, (to.durationMs ?? 0) / 3);
}

const RECONNECT_WAIT_MS = 2000;
const LONGEST_DROP_MS = 60_000;
/** A stream that gives less than this before it breaks off counts as no reconnection. */
export const STEADY_RADIO_SECONDS = 2;

/** Which of a station's addresses is being tried. */
export interface Tuning {
  addresses: readonly string[];
  index: number;
  /** When the station last played steadily; null if it never has. */
  heardAt: number | null;
}

/**
 * After an error, a silence or the end of a stream, the next address is tried. When they run out, a station that
 * was heard within the last minute is tried again after a wait. Null means that it has failed.
 */
export function retune(tuning: Tuning, now: number): { tuning: Tuning; waitMs: number } | null {
  const { addresses, index, heardAt } = tuning;
  if (index + 1 < addresses.length) return { tuning: { ...tuning, index: index + 1 }, waitMs: 0 };
  if (heardAt === null || now - heardAt > LONGEST_DROP_MS) return null;
  return { tuning: { ...tuning, index: 0 }, waitMs: RECONNECT_WAIT_MS };
}
