import { useEffect, type RefObject } from 'react';

/** How long a page that was returned to may take to regain its height. */
const LONGEST_RESTORE_MS = 60_000;
/** The first frames may still show the page that is being left. */
const SETTLED_FRAMES = 20;
const HAND_EVENTS = ['wheel', 'touchmove', 'pointerdown', 'keydown'];

/**
 * The browser does this only for the window: a new page starts at its top, and Back returns to where one was, and
 * its panes too. It keeps at it while the lists load, until they are long enough or the person takes over.
 */
export function useScrollMemory(ref: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    const main = ref.current;
    if (!main) return undefined;
    const scrollers = (): Element[] => [main, ...main.querySelectorAll('[data-scrolls]')];
    const places = new Map<string, number[]>();
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true, passive: true };
    let frame = 0;

    function stopRestoring(): void {
      cancelAnimationFrame(frame);
      frame = 0;
    }

    function restore(tops: readonly number[], until: number, framesAtRest: number): void {
      stopRestoring();
      const found = scrollers();
      const isThere = tops.map((top, at) => {
        found[at]?.scrollTo({ top });
        return Math.abs((found[at]?.scrollTop ?? 0) - top) < 1;
      });
      if (framesAtRest >= SETTLED_FRAMES || Date.now() > until) return;
      frame = requestAnimationFrame(() =>
        restore(tops, until, isThere.every(Boolean) ? framesAtRest + 1 : 0),
      );
    }

    function remember(): void {
      if (frame === 0)
        places.set(
          location.href,
          scrollers().map(({ scrollTop }) => scrollTop),
        );
    }

    main.addEventListener('scroll', remember, options);
    for (const type of HAND_EVENTS) addEventListener(type, stopRestoring, options);
    // The router announces its own calls under these names.
    addEventListener('pushState', () => restore([0], 0, 0), options);
    addEventListener('replaceState', remember, options);
    addEventListener(
      'popstate',
      () => restore(places.get(location.href) ?? [0], Date.now() + LONGEST_RESTORE_MS, 0),
      options,
    );
    return () => {
      listening.abort();
      stopRestoring();
    };
  }, [ref]);
}
