import { Component, Suspense, useRef, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useLiveUpdates } from '../api/live';
import { ErrorState } from '../api/loaded';
import { PlayerBar } from '../player/player-bar';
import { DialogHost } from '../ui/dialog';
import { Loading, Notice } from '../ui/states';
import { Sidebar, TabBar } from './navigation';
import { Routes } from './routes';
import { useScrollMemory } from './scroll-memory';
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
