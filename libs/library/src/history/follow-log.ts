import type { Caller } from '@ledgerline/domain';
import { allowedSourceIds, eventsAfter, lastPosition, type Store } from '@ledgerline/store';
import { forListeners } from '../use-case';
import { eventsSeenBy, type HistoryLine } from './history';

export interface Following {
  /** The position to start after. Without one, or past the end, it is the end. */
  after: number | undefined;
  /** Asked before every step, so that new rights apply at once and a sign-out ends the feed. */
  callerNow: () => Promise<Caller | null>;
  signal: AbortSignal;
}

export interface FeedStep {
  events: HistoryLine[];
  /** Rights are not in the log, so a follower learns here that it should load everything anew. */
  rightsChanged: boolean;
}

const EVENTS_PER_STEP = 200;

/** The log as it grows, as far as the caller may see it. It reads on only as its steps are taken. */
export const followLog = forListeners(
  async (
    { store },
    _caller,
    following: Following,
  ): Promise<{ after: number; steps: AsyncIterable<FeedStep> }> => {
    // A position past the end comes from before a restore, and would hide what is appended next.
    const after = Math.min(following.after ?? Infinity, await lastPosition(store));
    return { after, steps: stepsAfter(store, after, following) };
  },
);

async function* stepsAfter(
  store: Store,
  after: number,
  { callerNow, signal }: Following,
): AsyncGenerator<FeedStep> {
  let position = after;
  let rights: string | undefined;
  while (!signal.aborted) {
    const events = await eventsAfter(store, position, EVENTS_PER_STEP);
    const caller = await callerNow();
    if (!caller) return;
    const rightsNow = JSON.stringify([caller.role, await allowedSourceIds(store, caller.id)]);
    const rightsChanged = rights !== undefined && rights !== rightsNow;
    rights = rightsNow;
    position = events.at(-1)?.position ?? position;
    yield { events: await eventsSeenBy(store, caller, events), rightsChanged };
    if (events.length === 0) await store.logMayHaveGrown(signal);
  }
}
