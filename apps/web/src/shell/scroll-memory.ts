import { useEffect } from 'react';
import type { RefObject } from 'react';

/** How long a page that was returned to may take to regain its height. */
const RESTORE_FRAMES = 30;

/** The browser does this only for the window: a new page starts at its top, and Back returns to where one was. */
export function useScrollMemory(ref: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    const scroller = ref.current;
    if (!scroller) return undefined;
    const positions = new Map<string, number>();
    const listening = new AbortController();
    const options = { signal: listening.signal };
    let frame = 0;
    const goTo = (top: number, framesLeft: number): void => {
      cancelAnimationFrame(frame);
      scroller.scrollTop = top;
      // The first try may still find the page that is being left.
      const isDone =
        framesLeft === 0 || (framesLeft < RESTORE_FRAMES && Math.abs(scroller.scrollTop - top) < 1);
      if (!isDone) frame = requestAnimationFrame(() => goTo(top, framesLeft - 1));
    };
    scroller.addEventListener('scroll', () => positions.set(location.href, scroller.scrollTop), options);
    // The router announces its own calls under this name.
    addEventListener('pushState', () => goTo(0, 0), options);
    addEventListener('popstate', () => goTo(positions.get(location.href) ?? 0, RESTORE_FRAMES), options);
    return () => listening.abort();
  }, [ref]);
}
