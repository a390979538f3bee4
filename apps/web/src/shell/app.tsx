import { Suspense, useRef } from 'react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useLiveUpdates } from '../api/live';
import { PlayerBar } from '../player/player-bar';
import { DialogHost } from '../ui/dialog-host';
import { Loading, Notice } from '../ui/states';
import { ErrorBoundary } from './error-boundary';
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
