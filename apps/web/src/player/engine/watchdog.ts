/** A busy device can take many seconds to start. They are counted in ticks, so that a frozen page counts none. */
const STALL_SECONDS = 15;

export interface Watch {
  stalled(): void;
  /** Whoever fetches for the element has a patience of its own, so a wait for audio is no stall. */
  isFed: boolean;
}

/** Notices an element that should be playing and gets nowhere, which no browser reports as an error. */
export function watchProgress(element: HTMLAudioElement, watch: Watch, signal: AbortSignal): void {
  let [time, heldUntil, stillTicks] = [element.currentTime, 0, 0];
  const timer = setInterval(() => {
    const { currentTime, buffered, paused } = element;
    const end = buffered.length > 0 ? buffered.end(buffered.length - 1) : 0;
    const isWaitingRightly = paused || end !== heldUntil || (watch.isFed && end < currentTime + 1);
    stillTicks = currentTime !== time || isWaitingRightly ? 0 : stillTicks + 1;
    [time, heldUntil] = [currentTime, end];
    if (stillTicks >= STALL_SECONDS) watch.stalled();
  }, 1000);
  signal.addEventListener('abort', () => clearInterval(timer));
}
