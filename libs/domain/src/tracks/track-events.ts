import type { EventEnvelope } from '../envelope';
import type { FileTags } from './file-facts';
import type { Metadata } from './metadata';
import { NO_FILE } from './track';
import type {
  FileContent,
  FilePlace,
  Filing,
  ImportedFile,
  TrackFile,
  TrackState,
  TrashedFile,
} from './track';
import type { MetadataField } from './track-fields';
import type { TrackType } from './track-types';

export interface MetadataEdit {
  /** The new value of each field that changed. */
  changes: Partial<Metadata>;
  previous: Partial<Metadata>;
  /** Those whom the new `artist` credits, where splitting it does not give them. */
  artists?: string[];
  /** The changed fields that follow the file's tags again, as after an undo. */
  released?: MetadataField[];
  /** The batch that this edit reverses. */
  undoes?: string;
  /** It reverses that batch on some of its tracks only. */
  isPartial?: true;
  /** For an edit from the Sheet, the Google account that had last changed the spreadsheet. */
  googleAccount?: string;
}

export interface NewTrack {
  place: FilePlace;
  content: FileContent | null;
  guesses: FileTags;
  /** Absent for a song. */
  type?: TrackType;
  imported?: ImportedFile;
}

/** How a merge, or its undoing, changes the kept track. */
export interface CopiesChange {
  trackIds: string[];
  /** The edits that it gains, and the fields that follow its tags again. */
  edits: Partial<Metadata>;
  released: MetadataField[];
  keywords: string[];
  addedAt: string;
  /** Its file from here on, if that changes, and the copy that gives or gets the other one. */
  handover?: { trackId: string; file: TrackFile };
  undoes?: string;
  isPartial?: true;
}

export interface AlbumChoice {
  choice: string | null;
  previous: string | null;
  action: 'merge' | 'split';
  undoes?: string;
  isPartial?: true;
}

export type TrackEvent =
  | { type: 'TrackAdded'; data: NewTrack }
  | {
      type: 'TrackFileChanged';
      /** `superseded` lists the edits that a newer tag replaces. */
      data: { content: FileContent; guesses: FileTags; superseded: MetadataField[] };
    }
  /** A newer reader found more in a file that has not changed. */
  | { type: 'TrackReread'; data: { content: FileContent; guesses: FileTags } }
  | { type: 'TrackMoved'; data: { from: FilePlace; to: FilePlace; guesses: FileTags } }
  | { type: 'TrackWentMissing'; data: { path: string; merged?: true } }
  /** Comes with the `TrackWentMissing` that it causes. */
  | { type: 'TrackTrashed'; data: { path: string; file?: TrashedFile } }
  | { type: 'TrackReturned'; data: { path: string } }
  | { type: 'TrackForgotten'; data: { path: string } }
  /** A track that was forgotten with its source is back, as it was then. */
  | { type: 'TrackRecalled'; data: Omit<TrackState, 'id' | 'version' | 'forgotten'> }
  /** Another program's library had the track before this one did. */
  | { type: 'TrackBackdated'; data: { addedAt: string; undoes?: string } }
  /** What another program's library said of the track. Its names replace those guessed from the path. */
  | { type: 'TrackImported'; data: { file?: ImportedFile; guesses: FileTags; undoes?: string } }
  /** On the kept track. Each copy gets a `TrackMerged`. */
  | { type: 'CopiesMerged'; data: CopiesChange }
  | { type: 'CopiesSeparated'; data: CopiesChange }
  /** A track that gives its file to the kept one is left with none, or with that one's trashed `file`. */
  | { type: 'TrackMerged'; data: { into: string; withoutFile?: true; file?: TrackFile } }
  /** `file` is the one that it gets back. */
  | { type: 'TrackSeparated'; data: { file?: TrackFile } }
  /** A CUE sheet makes several tracks of its file, or does so no more. */
  | { type: 'TrackDivided'; data: { parts: number } }
  | { type: 'TrackMadeWhole'; data: object }
  | { type: 'TrackFiled'; data: { filings: Filing[] } }
  | { type: 'AlbumChosen'; data: AlbumChoice }
  | { type: 'KeywordsChanged'; data: { added: string[]; removed: string[] } }
  | { type: 'MetadataEdited'; data: MetadataEdit };

const STREAM_PREFIX = 'track:';

export function trackStream(trackId: string): string {
  return STREAM_PREFIX + trackId;
}

export function trackIdOf(event: TrackEvent & EventEnvelope): string {
  return event.stream.slice(STREAM_PREFIX.length);
}

export function isTrackStream(stream: string): boolean {
  return stream.startsWith(STREAM_PREFIX);
}

export function isTrackEvent(event: EventEnvelope): event is TrackEvent & EventEnvelope {
  return isTrackStream(event.stream);
}

/** Where the track's file is from this event on, if the event says so. */
export function placeGivenBy(event: TrackEvent): FilePlace | undefined {
  if (event.type === 'TrackMoved') return event.data.to;
  if ('place' in event.data) return event.data.place;
  if (event.type === 'TrackMerged' || event.type === 'TrackSeparated') return event.data.file?.place;
  return 'handover' in event.data ? event.data.handover?.file.place : undefined;
}

export function evolveTrack(track: TrackState | undefined, event: TrackEvent & EventEnvelope): TrackState {
  const { version } = event;
  if (event.type === 'TrackAdded') {
    return { id: trackIdOf(event), version, status: 'present', addedAt: event.at, ...event.data, edits: {} };
  }
  if (event.type === 'TrackRecalled') return { id: trackIdOf(event), version, ...event.data };
  if (!track) throw new Error(`Event ${event.position} is about a track that was never added.`);
  switch (event.type) {
    case 'TrackFileChanged': {
      const { content, guesses, superseded } = event.data;
      return { ...track, version, content, guesses, edits: without(track.edits, superseded) };
    }
    case 'TrackReread':
      return { ...track, version, ...event.data };
    case 'TrackMoved':
      return { ...track, version, place: event.data.to, guesses: event.data.guesses };
    case 'TrackWentMissing':
      return { ...track, version, status: 'missing' };
    case 'TrackTrashed':
      return { ...track, version, trashed: { at: event.at, file: event.data.file } };
    case 'TrackReturned':
      return { ...lacking(track, 'trashed'), version, status: 'present' };
    case 'TrackForgotten':
      return { ...track, version, forgotten: true };
    case 'TrackBackdated':
      return { ...track, version, addedAt: event.data.addedAt };
    case 'TrackImported': {
      const { file, guesses } = event.data;
      return file
        ? { ...track, version, imported: file, guesses }
        : { ...lacking(track, 'imported'), version, guesses };
    }
    case 'CopiesMerged':
    case 'CopiesSeparated': {
      const { trackIds, edits, released, keywords, addedAt, handover } = event.data;
      const others = (track.copies ?? []).filter((id) => !trackIds.includes(id));
      return {
        ...withFile(track, handover?.file),
        version,
        copies: event.type === 'CopiesMerged' ? [...others, ...trackIds] : others,
        edits: without({ ...track.edits, ...edits }, released),
        keywords,
        addedAt,
      };
    }
    case 'TrackMerged': {
      const { into, withoutFile, file } = event.data;
      return { ...withFile(track, file ?? (withoutFile && NO_FILE)), version, mergedInto: into };
    }
    case 'TrackSeparated':
      return { ...lacking(withFile(track, event.data.file), 'mergedInto'), version };
    case 'TrackDivided':
      return { ...track, version, divided: true };
    case 'TrackMadeWhole':
      return { ...lacking(track, 'divided'), version };
    case 'TrackFiled':
      return { ...track, version, filings: event.data.filings };
    case 'AlbumChosen': {
      const { choice } = event.data;
      return { ...lacking(track, 'albumChoice'), version, ...(choice && { albumChoice: choice }) };
    }
    case 'KeywordsChanged': {
      const kept = (track.keywords ?? []).filter((keyword) => !event.data.removed.includes(keyword));
      return { ...track, version, keywords: [...kept, ...event.data.added] };
    }
    case 'MetadataEdited': {
      const { changes, released = [], artists } = event.data;
      const edited = { ...track, version, edits: without({ ...track.edits, ...changes }, released) };
      if (!artists || !changes.artist) return edited;
      return { ...edited, artistLists: [...(track.artistLists ?? []), { artist: changes.artist, artists }] };
    }
  }
}

function withFile(track: TrackState, file: TrackFile | undefined): TrackState {
  if (!file) return track;
  return file.trashed ? { ...track, ...file } : lacking({ ...track, ...file }, 'trashed');
}

/** A key that is only undefined would keep its place in a replay but not in a stored row, which `verify` compares. */
function lacking(
  track: TrackState,
  key: 'trashed' | 'divided' | 'mergedInto' | 'albumChoice' | 'imported',
): TrackState {
  const { [key]: _dropped, ...rest } = track;
  return rest;
}

function without(edits: Partial<Metadata>, fields: readonly MetadataField[]): Partial<Metadata> {
  const kept = { ...edits };
  for (const field of fields) delete kept[field];
  return kept;
}
