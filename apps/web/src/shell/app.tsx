import { Component, Suspense, useEffect, useRef, type ReactNode, type RefObject } from 'react';
import { useLocation } from 'wouter';
import { useLiveUpdates } from '../api/live';
import { ErrorState } from '../api/loaded';
import { PlayerBar } from '../player/player-bar';
import { DialogHost } from '../ui/dialog';
import { Loading, Notice } from '../ui/states';
import { Sidebar, TabBar } from './navigation';
import { Routes } from './routes';
import './shell.css';

export function App(): ReactNode {
  const reachable = useLiveUpdates();
  const [path] = useLocation();
  const main = useRef<HTMLElement>(null);
  useScrollMemory(main);
  return (
    <div className="app">
      <a className="skip-link button button-primary" href="#main">
        Skip to the page
      </a>
      <Sidebar />
      <main ref={main} id="main" tabIndex={0} data-scrolls>
        {!reachable && <Notice tone="warning">Ledgerline cannot be reached. Trying again…</Notice>}
        <ErrorBoundary resetKey={path}>
          <Suspense fallback={<Loading />}>
            <Routes />
          </Suspense>
        </ErrorBoundary>
      </main>
      <div className="player-slot">
        <PlayerBar />
      </div>
      <TabBar />
      <DialogHost key={path} />
    </div>
  );
}

interface BoundaryProps {
  /** The failure is forgotten when this changes. */
  resetKey: string;
  children: ReactNode;
}

interface BoundaryState {
  error: unknown;
}

/** Keeps the music and the navigation going when a page fails, as when an upgrade has replaced its script. */
class ErrorBoundary extends Component<BoundaryProps, BoundaryState> {
  override state: BoundaryState = { error: null };

  static getDerivedStateFromError(error: unknown): BoundaryState {
    return { error };
  }

  override componentDidUpdate({ resetKey }: BoundaryProps): void {
    if (this.state.error && resetKey !== this.props.resetKey) this.setState({ error: null });
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <ErrorState error={error} retry={() => location.reload()} /> : this.props.children;
  }
}

/** How long a page that was returned to may take to regain its height. */
const RESTORE_FRAMES = 30;

/** The browser does this only for the window: a new page starts at its top, and Back returns to where one was. */
function useScrollMemory(ref: RefObject<HTMLElement | null>): void {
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
