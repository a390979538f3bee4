import { REPLAY_GAIN_MODES, type ReplayGainMode } from '@ledgerline/domain';
import { readStored, writeStored } from '../ui/storage';

export const MOST_CROSSFADE_SECONDS = 12;
export const SPEEDS: readonly number[] = [0.75, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3];
const KEY = 'ledgerline.player';

/** What belongs to this device rather than to the user. */
export interface Preferences {
  volume: number;
  muted: boolean;
  crossfadeSeconds: number;
  replayGain: ReplayGainMode;
  /** Picking a track adds it to the queue, and never cuts off the one that plays. */
  queueOnly: boolean;
  showsTimeLeft: boolean;
  /** Of audiobooks and episodes. Music always plays at its own. */
  speed: number;
}

function numberUpTo(most: number, value: unknown): number | undefined {
  return typeof value === 'number' && value >= 0 && value <= most ? value : undefined;
}

export function readPreferences(): Preferences {
  const found: Partial<Record<keyof Preferences, unknown>> = {
    ...(readStored('localStorage', KEY) as object),
  };
  return {
    volume: numberUpTo(1, found.volume) ?? 1,
    muted: found.muted === true,
    crossfadeSeconds: numberUpTo(MOST_CROSSFADE_SECONDS, found.crossfadeSeconds) ?? 0,
    replayGain: REPLAY_GAIN_MODES.find((mode) => mode === found.replayGain) ?? 'off',
    queueOnly: found.queueOnly === true,
    showsTimeLeft: found.showsTimeLeft === true,
    speed: SPEEDS.find((speed) => speed === found.speed) ?? 1,
  };
}

export function keepPreferences(before: Preferences, after: Preferences): void {
  const { volume, muted, crossfadeSeconds, replayGain, queueOnly, showsTimeLeft, speed } = after;
  const kept: Preferences = { volume, muted, crossfadeSeconds, replayGain, queueOnly, showsTimeLeft, speed };
  if ((Object.keys(kept) as (keyof Preferences)[]).every((name) => before[name] === kept[name])) return;
  writeStored('localStorage', KEY, kept);
}
