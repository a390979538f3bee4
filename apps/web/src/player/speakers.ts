/** Two for tracks that overlap, and two that never go through Web Audio, which silences other hosts' audio. */
export const SPEAKERS = {
  own: [new Audio(), new Audio()],
  remote: [new Audio(), new Audio()],
} as const;

/** Call it within a tap or a click: a phone then lets these elements play later, even when it is locked. */
export function unlockSpeakers(): void {
  for (const element of [...SPEAKERS.own, ...SPEAKERS.remote]) {
    if (!element.hasAttribute('src')) element.load();
  }
}

/** On an iPhone only the buttons on its side set the volume. */
export function canSetVolume(): boolean {
  return !(CSS.supports('selector(:volume-locked)') && SPEAKERS.own[0].matches(':volume-locked'));
}
