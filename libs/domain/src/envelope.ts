import { newId } from './ids';

/** A person, by user id, or a part of Ledgerline acting by itself. */
export type Actor = `user:${string}` | 'scanner' | 'sheet';

/** Who caused some events, and the batch that one `undo` reverses. */
export interface Origin {
  actor: Actor;
  batch: string;
}

/** What the log adds to each event. */
export interface EventEnvelope extends Origin {
  /** Its place in the whole log, from 1. */
  position: number;
  stream: string;
  /** Its place in its stream, from 1. */
  version: number;
  at: string;
}

/** One stream, as an undo finds it. */
export interface StreamPast<State, Event> {
  current: State;
  history: readonly (Event & EventEnvelope)[];
}

/** What reverses a batch in one stream. */
export interface Reversal<Event, Field> {
  events: Event[];
  /** What changed again after the batch, and is left as it is unless the undo is forced. */
  kept: Field[];
}

export function newBatch(actor: Actor): Origin {
  return { actor, batch: newId() };
}

export function userActor(userId: string): Actor {
  return `user:${userId}`;
}

export function userIdOf(actor: Actor): string | null {
  return actor.startsWith('user:') ? actor.slice('user:'.length) : null;
}
