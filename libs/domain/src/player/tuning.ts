const LEAST_MS_BETWEEN_TRIES = 4000;

/** Which of a station's addresses is being tried. */
export interface Tuning {
  addresses: readonly string[];
  index: number;
  /** When this round of tries began. */
  since: number;
}

/**
 * After an error or the end of a stream, the next address is tried. When they run out, a plain end starts
 * the station again, unless it has only just been tried. Null means that the station has failed.
 */
export function retune(tuning: Tuning, outcome: 'ended' | 'failed', now: number): Tuning | null {
  if (tuning.index + 1 < tuning.addresses.length) return { ...tuning, index: tuning.index + 1 };
  if (outcome === 'failed' || now - tuning.since < LEAST_MS_BETWEEN_TRIES) return null;
  return { ...tuning, index: 0, since: now };
}
