import { NO_ITEMS, resumeSaved, savedFormOf, sourceOfSaved, type FlatQueue } from '@ledgerline/domain';
import { api } from '../api/client';
import { onPlayerChange, playerState, update, type PagePlayer } from './store';
import { fetchItems } from './tracks';

const SETTLE_MS = 400;
const POSITION_STEP_MS = 10_000;
/** A browser refuses to let a larger request outlive its page. */
const MOST_KEPT_ALIVE = 20_000;

const SAVED_PARTS = ['source', 'order', 'queue', 'playing', 'repeatOne'] as const;

/** Keeps the queue and the position on the server, and takes up what another device left there. */
class Saver {
  private revision: string | null = null;
  private savedPositionMs = 0;
  private unsaved: 'all' | 'position' | null = null;
  private isResuming = false;
  private timer = 0;
  private sending = Promise.resolve();

  constructor(private readonly stopped: AbortSignal) {}

  noteChange(state: PagePlayer, before: PagePlayer): void {
    if (this.isResuming) return;
    // An idle device must not save just because its source changed, or it would undo the one that plays.
    const hasGrown = state.status === 'playing' && state.list.keys !== before.list.keys;
    const isMoved = state.status !== before.status || state.seeks !== before.seeks;
    if (hasGrown || SAVED_PARTS.some((part) => state[part] !== before[part])) this.saveSoon('all');
    else if (isMoved || Math.abs(state.positionMs - this.savedPositionMs) > POSITION_STEP_MS)
      this.saveSoon('position');
  }

  /** The page may be about to go. */
  leave(): void {
    if (playerState().status === 'playing') this.unsaved ??= 'position';
    this.flush();
  }

  async resume(): Promise<void> {
    const { turn } = playerState();
    const isIdle = (): boolean =>
      playerState().status !== 'playing' &&
      playerState().turn === turn &&
      !this.unsaved &&
      !this.stopped.aborted;
    await this.sending;
    if (!isIdle()) return;
    const { queue } = await api.get('/api/player');
    if (!queue || (queue.revision === this.revision && Math.abs(queue.positionMs - this.savedPositionMs) < 1))
      return;
    // If its playlist has been deleted, the flat list still serves.
    const { saved, list } = await withItems(queue).catch(() => withItems({ ...queue, player: null }));
    if (!isIdle()) return;
    [this.revision, this.savedPositionMs, this.isResuming] = [queue.revision, queue.positionMs, true];
    update((state, now) => ({ ...resumeSaved(state, saved, list, now), measuredMs: null }));
    this.isResuming = false;
  }

  private saveSoon(what: 'all' | 'position'): void {
    if (this.unsaved !== 'all') this.unsaved = what;
    this.timer ||= window.setTimeout(() => this.flush(), SETTLE_MS);
  }

  private flush(): void {
    const { unsaved } = this;
    clearTimeout(this.timer);
    [this.unsaved, this.timer] = [null, 0];
    if (!unsaved || this.stopped.aborted) return;
    const state = playerState();
    this.savedPositionMs = state.positionMs;
    this.sending = this.sending
      .then(() => this.send(state, unsaved))
      // The next save then sends everything.
      .catch(() => void (this.revision = null));
  }

  private async send(state: PagePlayer, what: 'all' | 'position'): Promise<void> {
    if (what === 'position' && this.revision !== null) {
      const body = { revision: this.revision, positionMs: state.positionMs };
      if ((await api.put('/api/player/position', { body }, { keepalive: true })).saved) return;
    }
    const body = { ...savedFormOf(state), changedBy: 'Ledgerline web app' };
    const keepalive = JSON.stringify(body).length < MOST_KEPT_ALIVE;
    this.revision = (await api.put('/api/player', { body }, { keepalive })).revision;
  }
}

async function withItems(saved: FlatQueue): Promise<{ saved: FlatQueue; list: PagePlayer['list'] }> {
  const source = sourceOfSaved(saved);
  return { saved, list: source ? await fetchItems(source) : NO_ITEMS };
}

export function keepQueueSaved(signal: AbortSignal): void {
  const saver = new Saver(signal);
  const resume = (): void => void saver.resume().catch(() => undefined);
  signal.addEventListener(
    'abort',
    onPlayerChange((state, before) => saver.noteChange(state, before)),
  );
  document.addEventListener('visibilitychange', () => (document.hidden ? saver.leave() : resume()), {
    signal,
  });
  addEventListener('focus', resume, { signal });
  resume();
}
