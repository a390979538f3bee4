import { NO_ITEMS, resumeSaved, savedFormOf, sourceOfSaved, type FlatQueue } from '@ledgerline/domain';
import { api, ApiError } from '../api/client';
import { readStored, writeStored } from '../ui/storage';
import { onPlayerChange, playerState, update, type PagePlayer } from './store';
import { fetchItems } from './tracks';

const SETTLE_MS = 400;
const RESEND_MS = 5000;
const POSITION_STEP_MS = 10_000;
/** A browser refuses to let a larger request outlive its page. */
const MOST_KEPT_ALIVE = 20_000;
const SAVED_PARTS = ['source', 'order', 'queue', 'playing', 'repeatOne'] as const;

/** Where the listener was at a time. */
interface Place {
  queue: FlatQueue;
  at: number;
}

/** Keeps the queue and the position on the server, and takes up what another device left there. The newest wins. */
class Saver {
  private revision: string | null = null;
  private savedPositionMs = 0;
  private unsaved: 'all' | 'position' | null = null;
  private isResuming = false;
  private timer = 0;
  private resendTimer = 0;
  private sending = Promise.resolve();

  /** A place that could not be sent waits in the browser under `unsentKey`, so that it outlasts the page. */
  constructor(
    private readonly unsentKey: string,
    private readonly stopped: AbortSignal,
  ) {}

  noteChange(state: PagePlayer, before: PagePlayer): void {
    if (this.isResuming) return;
    // An idle device must not save just because its source changed, or it would undo the one that plays.
    const hasGrown = state.status === 'playing' && state.list.keys !== before.list.keys;
    const isMoved = state.status !== before.status || state.seeks !== before.seeks;
    if (hasGrown || SAVED_PARTS.some((part) => state[part] !== before[part])) this.saveSoon('all');
    else if (state.status === 'playing' && before.status !== 'playing') this.goOnFromNewest();
    else if (isMoved || Math.abs(state.positionMs - this.savedPositionMs) > POSITION_STEP_MS)
      this.saveSoon('position');
  }

  /** The page may be about to go. */
  leave(): void {
    if (playerState().status === 'playing') this.unsaved ??= 'position';
    this.flush();
  }

  /** Sends a place that is still waiting, and then takes up a newer one while nothing plays. */
  catchUp(): void {
    this.inTurn(async () => {
      const unsent = readStored('localStorage', this.unsentKey) as Place | undefined;
      if (unsent) await this.send(unsent, 'late');
      if (playerState().status !== 'playing') await this.takeUpNewer();
    });
  }

  /** Play on a device that was left open. The sound starts at once, as a phone needs, and jumps if it must. */
  private goOnFromNewest(): void {
    this.inTurn(() => this.takeUpNewer().finally(() => this.saveSoon('position')));
  }

  private async takeUpNewer(): Promise<void> {
    const { turn, seeks, status } = playerState();
    const isUntouched = (): boolean => {
      const state = playerState();
      const isSame = state.turn === turn && state.seeks === seeks && state.status === status;
      return isSame && !this.unsaved && !this.stopped.aborted && !readStored('localStorage', this.unsentKey);
    };
    if (!isUntouched()) return;
    const { queue } = await api.get('/api/player');
    if (!queue || (queue.revision === this.revision && Math.abs(queue.positionMs - this.savedPositionMs) < 1))
      return;
    // If its playlist has been deleted, the flat list still serves.
    const { saved, list } = await withItems(queue).catch(() => withItems({ ...queue, player: null }));
    // Play must not end in silence because the other device has played to its end.
    if (!isUntouched() || (status === 'playing' && saved.currentIndex === null)) return;
    [this.revision, this.savedPositionMs, this.isResuming] = [queue.revision, queue.positionMs, true];
    update((state, now) => ({
      ...resumeSaved(state, saved, list, now),
      ...(status === 'playing' && { status }),
      measuredMs: null,
    }));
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
    const place = { queue: savedFormOf(playerState()), at: Date.now() };
    this.savedPositionMs = place.queue.positionMs;
    this.inTurn(() => this.send(place, unsaved));
  }

  private inTurn(task: () => Promise<void>): void {
    this.sending = this.sending
      .then(() => (this.stopped.aborted ? undefined : task()))
      .catch(() => undefined);
  }

  private async send(place: Place, what: 'all' | 'position' | 'late'): Promise<void> {
    try {
      await this.put(place, what);
      writeStored('localStorage', this.unsentKey, undefined);
    } catch (error) {
      // The next save then sends everything.
      this.revision = null;
      const mayPass = error instanceof ApiError && (error.status === 0 || error.status >= 500);
      writeStored('localStorage', this.unsentKey, mayPass ? place : undefined);
      clearTimeout(this.resendTimer);
      if (mayPass) this.resendTimer = window.setTimeout(() => this.catchUp(), RESEND_MS);
      throw error;
    }
  }

  private async put({ queue, at }: Place, what: 'all' | 'position' | 'late'): Promise<void> {
    if (what === 'position' && this.revision !== null) {
      const body = { revision: this.revision, positionMs: queue.positionMs };
      if ((await api.put('/api/player/position', { body }, { keepalive: true })).saved) return;
    }
    const ageMs = what === 'late' ? Math.max(0, Date.now() - at) : undefined;
    const body = { ...queue, ageMs, changedBy: 'Ledgerline web app' };
    const keepalive = JSON.stringify(body).length < MOST_KEPT_ALIVE;
    const { saved, revision } = await api.put('/api/player', { body }, { keepalive });
    // A page that has only just opened has yet to take up what it sent for the one before it.
    this.revision = saved && playerState().playing ? revision : null;
  }
}

async function withItems(saved: FlatQueue): Promise<{ saved: FlatQueue; list: PagePlayer['list'] }> {
  const source = sourceOfSaved(saved);
  return { saved, list: source ? await fetchItems(source, saved.player?.order ?? 'linear') : NO_ITEMS };
}

export function keepQueueSaved(userId: string, signal: AbortSignal): void {
  const saver = new Saver(`ledgerline.unsent-place.${userId}`, signal);
  const catchUp = (): void => saver.catchUp();
  signal.addEventListener(
    'abort',
    onPlayerChange((state, before) => saver.noteChange(state, before)),
  );
  document.addEventListener('visibilitychange', () => (document.hidden ? saver.leave() : catchUp()), {
    signal,
  });
  addEventListener('focus', catchUp, { signal });
  addEventListener('online', catchUp, { signal });
  catchUp();
}
