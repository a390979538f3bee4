import type { DeviceEvent } from '../devices/device';
import type { EventEnvelope } from '../envelope';
import { LedgerlineError } from '../errors';
import type { ListeningEvent } from '../listening/listening';
import type { PlaylistEvent } from '../playlists/playlist';
import type { SheetEvent } from '../sheet/sheet-events';
import type { SourceEvent } from '../sources/source';
import type { TrackEvent } from '../tracks/track-events';

export type LibraryEvent =
  TrackEvent | SourceEvent | DeviceEvent | SheetEvent | ListeningEvent | PlaylistEvent;
export type EventType = LibraryEvent['type'];

export type Recorded<Event extends LibraryEvent = LibraryEvent> = Event & EventEnvelope;

/** Events for one stream, decided while it stood at `expectedVersion` (0 for a new stream). */
export interface StreamChange {
  stream: string;
  expectedVersion: number;
  events: readonly LibraryEvent[];
}

type Upgrade = (data: unknown) => unknown;

/** Stored events never change. To change a shape, add a function that lifts the one before it. */
const UPGRADES: Readonly<Record<EventType, readonly Upgrade[]>> = {
  SourceAdded: [],
  SourceChanged: [],
  SourceRemoved: [],
  DeviceAdded: [],
  DeviceChanged: [],
  DeviceRemoved: [],
  TrackAdded: [],
  TrackFileChanged: [],
  TrackMoved: [],
  TrackWentMissing: [],
  TrackTrashed: [],
  TrackReturned: [],
  TrackForgotten: [],
  TrackBackdated: [],
  TrackImported: [],
  KeywordsChanged: [],
  MetadataEdited: [],
  SheetLinked: [],
  SheetUnlinked: [],
  SheetConflictFound: [],
  SheetConflictResolved: [],
  SheetRowRemoved: [],
  SheetRowRestored: [],
  RatingChanged: [],
  StarChanged: [],
  PlayRecorded: [],
  PlaysImported: [],
  ResumePositionSaved: [],
  PlaylistCreated: [],
  PlaylistRenamed: [],
  PlaylistSharingChanged: [],
  PlaylistSelectionChanged: [],
  PlaylistEntriesAdded: [],
  PlaylistEntriesRemoved: [],
  PlaylistEntriesMoved: [],
  PlaylistEntriesReplaced: [],
  PlaylistDeleted: [],
  PlaylistRestored: [],
};

export function currentShape(type: EventType): number {
  return UPGRADES[type].length + 1;
}

export function upgradeEvent(type: string, shape: number, stored: unknown): LibraryEvent {
  if (!isEventType(type) || shape > currentShape(type)) {
    throw new LedgerlineError(
      'conflict',
      `The log holds a ${type} event from a newer release of Ledgerline. Upgrade to open this library.`,
    );
  }
  const data = UPGRADES[type].slice(shape - 1).reduce((older, upgrade) => upgrade(older), stored);
  return { type, data } as LibraryEvent;
}

function isEventType(type: string): type is EventType {
  return Object.hasOwn(UPGRADES, type);
}
