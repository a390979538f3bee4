let context: AudioContext | null = null;
const boosters = new WeakMap<HTMLAudioElement, GainNode>();

/**
 * An element's own volume goes up to 1. Only a level above that brings in Web Audio, which a locked phone
 * may suspend.
 */
export function setLevel(element: HTMLAudioElement, level: number): void {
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
