import type { Selection } from '../query/query';
import type { OrderPlace } from './play-order';
import type { PlayOrderName } from './play-orders';

/** The most tracks in a queue, a list given by its ids, or a saved history. Four such lists fit one request. */
export const MAX_QUEUE_LENGTH = 10_000;

/** The parameters of a track search. */
export interface SourceFilter {
  q?: string;
  timeZone?: string;
  sort?: string;
  folder?: string;
  genre?: string;
  artist?: string;
  album?: string;
  selection?: Selection;
}

/** What to play from. A query or a playlist is saved as such, whatever its length, and is followed live. */
export type PlaySource = { name?: string } & (
  | { kind: 'tracks'; trackIds: readonly string[] }
  | { kind: 'query'; filter: SourceFilter }
  | { kind: 'playlist'; playlistId: string }
);

/** What the web player needs beyond a flat list of tracks to go on exactly where it was. */
export interface SavedPlayer {
  source: PlaySource | null;
  order: PlayOrderName;
  place: OrderPlace;
  /** Item keys. */
  queue: readonly string[];
  playing: { key: string; from: 'queue' | 'source' } | null;
  repeatOne: boolean;
  /** The keys of the items that were played before this one, each once, the latest last. */
  trail?: readonly string[];
}

/** The form that Subsonic apps share with the web player. */
export interface FlatQueue {
  trackIds: readonly string[];
  currentIndex: number | null;
  positionMs: number;
  /** Null when another app saved the queue. */
  player: SavedPlayer | null;
}
