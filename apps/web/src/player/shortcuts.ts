import { useEffect } from 'react';
import { controls, SEEK_STEP_MS } from './controls';
import { playerState, showDialog, togglePanel } from './store';

const VOLUME_STEP = 0.05;

interface Shortcut {
  /** As the help shows them. */
  keys: string[];
  does: string;
  run(): void;
  /** Whether it goes on while the key is held. */
  repeats?: boolean;
}

export const SHORTCUTS: readonly Shortcut[] = [
  { keys: ['Space', 'K'], does: 'Play or pause', run: controls.toggle },
  { keys: ['N'], does: 'Next track', run: controls.next },
  { keys: ['P'], does: 'Previous track', run: controls.previous },
  { keys: ['→', 'L'], does: 'Forward 10 seconds', run: () => controls.seekBy(SEEK_STEP_MS), repeats: true },
  { keys: ['←', 'J'], does: 'Back 10 seconds', run: () => controls.seekBy(-SEEK_STEP_MS), repeats: true },
  { keys: ['X'], does: 'Stop', run: controls.stop },
  { keys: ['+'], does: 'Louder', run: () => controls.nudgeVolume(VOLUME_STEP), repeats: true },
  { keys: ['-'], does: 'Quieter', run: () => controls.nudgeVolume(-VOLUME_STEP), repeats: true },
  { keys: ['M'], does: 'Mute', run: controls.toggleMute },
  { keys: ['S'], does: 'Shuffle', run: controls.toggleShuffle },
  { keys: ['R'], does: 'Repeat', run: controls.cycleRepeat },
  { keys: ['F'], does: 'Star the track', run: controls.toggleStar },
  { keys: ['Q'], does: 'Queue', run: () => togglePanel('queue') },
  { keys: ['V'], does: 'Now playing and lyrics', run: () => togglePanel('now-playing') },
  { keys: ['?'], does: 'This list', run: () => showDialog('shortcuts') },
];

const KEY_NAMES: Readonly<Record<string, string>> = {
  ' ': 'Space',
  ArrowRight: '→',
  ArrowLeft: '←',
  '=': '+',
};
const TAKES_EVERY_KEY =
  'input:not([type=range], [type=checkbox]), textarea, select, dialog:not(.now-playing)';

let isFocusByPointer = false;

/** A button that was merely clicked must not take the space bar from the player. */
function belongsToFocus(key: string, focus: Element): boolean {
  if (key === 'Space') return !isFocusByPointer && focus.matches('button, summary, [type=checkbox]');
  return (key === '→' || key === '←') && focus.matches('input');
}

function onKey(event: KeyboardEvent): void {
  const { target, defaultPrevented, ctrlKey, metaKey, altKey } = event;
  if (event.key === 'Tab') isFocusByPointer = false;
  if (defaultPrevented || ctrlKey || metaKey || altKey || !(target instanceof Element)) return;
  if (target.closest(TAKES_EVERY_KEY)) return;
  const key = KEY_NAMES[event.key] ?? event.key.toUpperCase();
  const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(key));
  const { source, playing } = playerState();
  if (!shortcut || belongsToFocus(key, target) || (!source && !playing && key !== '?')) return;
  event.preventDefault();
  if (!event.repeat || shortcut.repeats) shortcut.run();
}

export function useShortcuts(): void {
  useEffect(() => {
    const mounted = new AbortController();
    addEventListener('keydown', onKey, { signal: mounted.signal });
    addEventListener('pointerdown', () => (isFocusByPointer = true), { signal: mounted.signal });
    return () => mounted.abort();
  }, []);
}
