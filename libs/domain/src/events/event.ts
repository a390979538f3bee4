import type { ErasedEvent } from '../accounts/erasing';
import type { AllowedSources, Role } from '../accounts/roles';
import type { FormerIdEvent } from '../albums/album-ids';
import type { DeviceEvent } from '../devices/device';
import type { Actor, EventEnvelope } from '../envelope';
import type { ImportEvent } from '../importing/import-events';
import type { ListeningEvent } from '../listening/listening';
import type { PlaylistEvent } from '../playlists/playlist';
import type { SheetEvent } from '../sheet/sheet-events';
import type { SourceEvent } from '../sources/source';
import type { TrackEvent } from '../tracks/track-events';

export type LibraryEvent =
  | TrackEvent
  | FormerIdEvent
  | SourceEvent
  | DeviceEvent
  | SheetEvent
  | ErasedEvent
  | ListeningEvent
  | PlaylistEvent
  | ImportEvent;
export type EventType = LibraryEvent['type'];

export type Recorded<Event extends LibraryEvent = LibraryEvent> = Event & EventEnvelope;

/** Events for one stream, decided while it stood at `expectedVersion` (0 for a new stream). */
export interface StreamChange {
  stream: string;
  expectedVersion: number;
  events: readonly LibraryEvent[];
}

/** All that others learn of a change to a shared playlist: enough to load it again, or to close it. */
export interface PlaylistNotice {
  type: 'PlaylistChanged';
  data: { ownerId: string; shared: boolean };
}

/** An event as a user gets it. */
export type ShownEvent = LibraryEvent | PlaylistNotice;

/** Who may see an event. Without a track, a source or a playlist, it takes access to every source. */
export interface Audience {
  /** The least role; any if absent. */
  role?: Role;
  /** The one user whose business it is. Roles make no exception. */
  ownerId?: string;
  /** What the other users get in its place. */
  notice?: PlaylistNotice;
  trackId?: string;
  sourceId?: string;
  playlistId?: string;
}

/** How a sentence names what some events of one type were about. */
export interface Mention {
  count: number;
  single: boolean;
  /** The title of the first one's track, or the name of its playlist. */
  subject: string | null;
  /** `“Tide”` or `12 tracks`. */
  tracks: string;
  /** `the playlist “Mix”` or `3 playlists`. The name is the subject unless it is given. */
  named: (noun: string, name?: string) => string;
}

export interface Undo<Rule> {
  /** The least role. An event with an owner is undone by them alone. */
  role: Role;
  /** Runs once for a stream, however many events of the batch name it. A merge spans streams, and has none. */
  reverse?: Rule;
  /** A track's history has no button for it. */
  onlyInFeed?: true;
  /** Nothing offers it for this actor's events. */
  notOfferedFor?: Actor;
}

/**
 * Why `undo` leaves an event alone: a `fact` only records what happened, an `opposite-action` such as
 * unlinking or restoring takes it back, and what is `final` cannot be taken back.
 */
type NoUndo = 'fact' | 'opposite-action' | 'final';

export interface EventDescription<Data, Rule> {
  /** What was done, as the end of a sentence: `added 12 tracks`. Null for what is too frequent to be news. */
  sentence: ((data: Data, mention: Mention) => string) | null;
  /** What goes without saying in the same batch. */
  implies?: EventType;
  /** Its line in the web app's history of a track, if not the sentence. */
  headline?: (data: Data) => string;
  /** The lines under it in the command's history of a track. */
  details?: (data: Data) => string[];
  /** Blanks what the data tells of sources that the reader lacks. */
  redact?: (data: Data, allowed: AllowedSources) => Data;
  undo: Undo<Rule> | NoUndo;
  /** Stored events never change. To change a shape, add a function that lifts the one before it. */
  upgrades?: readonly ((data: unknown) => unknown)[];
}

/** The events of one kind of stream. `Rule` is the type of the functions that undo them. */
export interface StreamDescription<Event extends LibraryEvent, Rule = never> {
  audience: (event: Recorded<Event>) => Audience;
  types: { [Type in Event['type']]: EventDescription<Extract<Event, { type: Type }>['data'], Rule> };
}
