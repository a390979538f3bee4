import { idlePlayer, type PlayerState } from '@ledgerline/domain';
import { useSyncExternalStore } from 'react';
import { keepPreferences, readPreferences, type Preferences } from './preferences';

export interface PagePlayer extends PlayerState, Preferences {
  /** As the browser found it, for audio whose length the library does not know. */
  measuredMs: number | null;
  /** It should be playing, but has no audio yet. */
  isWaiting: boolean;
  panel: 'queue' | 'now-playing' | null;
  dialog: 'order' | 'settings' | 'shortcuts' | null;
}

type Listener = (state: PagePlayer, before: PagePlayer) => void;

const LINE_UP_PARTS = ['turn', 'source', 'list', 'order', 'place', 'queue', 'repeatOne', 'failures'] as const;

const listeners = new Set<Listener>();
let state = freshState();
let lineUp = state;

function freshState(): PagePlayer {
  const seed = Math.floor(Math.random() * 2 ** 32);
  return {
    ...idlePlayer(seed),
    ...readPreferences(),
    measuredMs: null,
    isWaiting: false,
    panel: null,
    dialog: null,
  };
}

export function playerState(): PagePlayer {
  return state;
}

/** Applies one of the domain's rules, or any other change. */
export function update(rule: (state: PagePlayer, now: number) => Partial<PagePlayer>): void {
  const before = state;
  const after = { ...before, ...rule(before, Date.now()) };
  state = after;
  if (LINE_UP_PARTS.some((part) => after[part] !== before[part])) lineUp = after;
  keepPreferences(before, after);
  listeners.forEach((listener) => listener(after, before));
}

/** Forgets what was playing, as when the user signs out. */
export function resetPlayer(): void {
  update(({ turn }) => ({ ...freshState(), turn: turn + 1 }));
}

export function onPlayerChange(listener: Listener): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** `select` must give a part of the state, or a plain value. */
export function usePlayerState<Part>(select: (state: PagePlayer) => Part): Part {
  return useSyncExternalStore(onPlayerChange, () => select(state));
}

/** The state as it was when what plays or follows last changed. It stays the same while the time passes. */
export function currentLineUp(): PlayerState {
  return lineUp;
}

export function useLineUp(): PlayerState {
  return usePlayerState(currentLineUp);
}

export function togglePanel(panel: NonNullable<PagePlayer['panel']>): void {
  update((state) => ({ panel: state.panel === panel ? null : panel }));
}

export function closePanel(): void {
  update(() => ({ panel: null }));
}

export function showDialog(dialog: PagePlayer['dialog']): void {
  update(() => ({ dialog }));
}
