import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../../ui/button';
import { closePanel, usePlayerState } from '../store';
import { OrderDialog, SettingsDialog, ShortcutsDialog } from './dialogs';
import { NowPlaying } from './now-playing';
import { Queue } from './queue';
import './overlays.css';

export function Overlays(): ReactNode {
  const panel = usePlayerState((state) => state.panel);
  const dialog = usePlayerState((state) => state.dialog);
  return (
    <>
      {panel === 'queue' && <QueuePanel />}
      {panel === 'now-playing' && <NowPlaying />}
      {dialog === 'order' && <OrderDialog />}
      {dialog === 'settings' && <SettingsDialog />}
      {dialog === 'shortcuts' && <ShortcutsDialog />}
    </>
  );
}

/** It leaves the page usable, so that tracks can be added while it is open. */
function QueuePanel(): ReactNode {
  return (
    <section
      className="queue-panel"
      aria-label="Queue"
      onKeyDown={({ key }) => key === 'Escape' && closePanel()}
    >
      <div className="queue-panel-head">
        <h2>Queue</h2>
        <IconButton icon={X} label="Close the queue" onClick={closePanel} />
      </div>
      <Queue />
    </section>
  );
}
