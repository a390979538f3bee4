import type { User } from '@ledgerline/domain';
import { eventsSeenBy } from '@ledgerline/library';
import type { HistoryEntry } from '@ledgerline/library';
import { allowedSourceIds, eventsAfter } from '@ledgerline/store';
import type { Store } from '@ledgerline/store';

export interface Feed {
  /** Asked again before every batch, so that new rights apply at once and a sign-out ends the feed. */
  caller: () => Promise<User | null>;
  after: number;
  signal: AbortSignal;
  /** Keeps proxies from closing a quiet connection. */
  heartbeatMs: number;
}

const EVENTS_PER_STEP = 200;

/** The log after a position as server-sent events. It reads on only as its text is taken. */
export async function* eventFeed(
  store: Store,
  { caller, after, signal, heartbeatMs }: Feed,
): AsyncGenerator<string> {
  let position = after;
  let rights: string | undefined;
  let lastSentAt = performance.now();
  while (!signal.aborted) {
    const events = await eventsAfter(store, position, EVENTS_PER_STEP);
    const user = await caller();
    if (!user) return;
    // Rights are not in the log, so a comment tells the web app that it should load everything anew.
    const rightsNow = JSON.stringify([user.role, await allowedSourceIds(store, user.id)]);
    if (rights !== undefined && rights !== rightsNow) yield ': rights changed\n\n';
    rights = rightsNow;
    position = events.at(-1)?.position ?? position;
    const entries = await eventsSeenBy(store, user, events);
    if (entries.length > 0 || performance.now() - lastSentAt >= heartbeatMs) {
      yield entries.length > 0 ? entries.map(frameOf).join('') : ': heartbeat\n\n';
      lastSentAt = performance.now();
    }
    if (events.length === 0) await store.logMayHaveGrown(signal);
  }
}

function frameOf(entry: HistoryEntry): string {
  return `id: ${entry.position}\nevent: ${entry.type}\ndata: ${JSON.stringify(entry)}\n\n`;
}
