import { replayGainFactor } from '@ledgerline/domain';
import { playerState } from '../store';
import type { Deck } from './deck';

const STEP_MS = 25;

/** The volume, as the ear takes it, times the track's ReplayGain and its share of a crossfade. */
export function applyLevel({ element, track }: Deck, share = 1): void {
  const { volume, muted, replayGain } = playerState();
  const gain = track.type === 'song' ? replayGainFactor(track.replayGain, replayGain) : 1;
  element.muted = muted;
  setLevel(element, volume ** 2 * gain * share);
}

/** The last `lengthMs` of a track, dying away under the start of the next. */
export class Crossfade {
  private readonly fromMs: number;
  private readonly timer: number;

  constructor(
    readonly outgoing: Deck,
    private readonly lengthMs: number,
    onStep: () => void,
  ) {
    outgoing.listener = null;
    this.fromMs = outgoing.positionMs;
    this.timer = window.setInterval(onStep, STEP_MS);
  }

  get isOver(): boolean {
    return this.progress >= 1 || this.outgoing.element.paused;
  }

  private get progress(): number {
    return Math.min(1, Math.max(0, (this.outgoing.positionMs - this.fromMs) / this.lengthMs));
  }

  /** The two together keep the same power. */
  mix(incoming: Deck | null): void {
    const angle = (this.progress * Math.PI) / 2;
    applyLevel(this.outgoing, Math.cos(angle));
    if (incoming) applyLevel(incoming, Math.sin(angle));
  }

  close(): void {
    clearInterval(this.timer);
    this.outgoing.close();
  }
}

let context: AudioContext | null = null;
const boosters = new WeakMap<HTMLAudioElement, GainNode>();

/**
 * An element's own volume goes up to 1. Only a level above that brings in Web Audio, which a locked phone
 * may suspend.
 */
function setLevel(element: HTMLAudioElement, level: number): void {
  element.volume = Math.min(level, 1);
  const booster = boosters.get(element) ?? (level > 1 ? addBooster(element) : null);
  if (!booster) return;
  booster.gain.value = Math.max(level, 1);
  if (context?.state !== 'running') void context?.resume();
}

function addBooster(element: HTMLAudioElement): GainNode {
  context ??= new AudioContext({ latencyHint: 'playback' });
  const booster = context.createGain();
  context.createMediaElementSource(element).connect(booster).connect(context.destination);
  boosters.set(element, booster);
  return booster;
}
