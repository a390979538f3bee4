import { recordOf } from '../collections';
import { sortKey } from '../text';
import type { AudioProperties, CueTrack, FileTags } from './file-facts';
import { METADATA_FIELDS, type FieldValue, type Metadata, type TextField } from './metadata';
import { splitCredits } from './credits';
import { isRenamed, SORTED_NAMES } from './outdated-tags';
import { TRACK_FIELDS, type MetadataField } from './track-fields';
import type { RemoteDetails, TrackType } from './track-types';

/** What a blank artist, album, genre or composer shows and sorts as. */
export const UNKNOWN_NAME = 'Unknown';

export type TrackStatus = 'present' | 'missing';

/** Where a track's file is. */
export interface FilePlace {
  sourceId: string;
  /** Readable, under the source, with `/` between folders. */
  path: string;
  /** The path's real bytes in base64, only when they are not UTF-8. */
  rawPath?: string;
  /** The folder under the source that is another disk, when the file lies on one. */
  mount?: string;
  driveId?: string;
  resourceKey?: string;
  /** For a track that a CUE sheet makes of a part of the file: the track of the whole. */
  imageId?: string;
}

/** A stretch of a file, in seconds. Without an end it runs to the file's. */
export interface TimeSpan {
  start: number;
  end: number | null;
}

/** What reading a file gave. */
export interface FileContent {
  size: number;
  /** A digest of the audio without its tags for a local file; Drive's checksum for a Drive file. */
  fingerprint: string;
  /** The fingerprint that this audio had before it moved between a disk and Drive. Devices know it by that. */
  firstFingerprint?: string;
  tags: FileTags;
  /** Those of the tags that are in an old code page, as they read before their repair. */
  misread?: FileTags;
  audio: AudioProperties;
  /** Those of a CUE sheet inside the file. */
  cueTracks?: CueTrack[];
  /** For a part of a file, whose `size` is its share of the file's. */
  span?: TimeSpan;
  /** Only for a track at an address, whose `size` is 0 when it is unknown. */
  details?: RemoteDetails;
}

/** Where a local file lies in a desktop trash. */
export interface TrashedFile {
  /** The trash folder's absolute path, percent-encoded. */
  folder: string;
  name: string;
  /** The text of its `.trashinfo` file, which tells it from a later file of the same name. */
  info: string;
}

/** What another program's library said of a song's file. */
export interface ImportedFile {
  /** Where that program had it, which is how its playlists name it. */
  location: string;
  size?: number;
  audio?: AudioProperties;
  /** That program had lost the file too. */
  hidden?: true;
}

/** The id that an album's or an artist's name stands for on one track. */
export interface Filing {
  /** The id that is derived from the name. */
  name: string;
  id: string;
  /** The album or artist that this one was parted from. */
  from?: string;
}

export interface TrackState {
  id: string;
  /** The version of the track's stream. */
  version: number;
  /** Absent for a song. */
  type?: TrackType;
  status: TrackStatus;
  addedAt: string;
  place: FilePlace;
  /** Null until the file is first read, as for a track that came from the Sheet. */
  content: FileContent | null;
  /** From file and folder names, or from an import. They show only where there is no tag and no edit. */
  guesses: FileTags;
  /** Values that people set. Null is a field cleared on purpose. */
  edits: Partial<Metadata>;
  /** Whom each renamed credit such as "A & B" names. The earlier ones stay, for an undo. */
  artistLists?: { artist: string; artists: string[] }[];
  keywords?: string[];
  imported?: ImportedFile;
  /** Set from when Ledgerline trashed its file until the track returns. A Drive track has no `file`. */
  trashed?: { at: string; file?: TrashedFile };
  /** The track that stands for this one, which is then hidden. `status` still follows this one's own file. */
  mergedInto?: string;
  /** A CUE sheet divides its file, and the parts show in its place. Scans go on following the file through it. */
  divided?: true;
  /** The ids of the tracks that are merged into this one. */
  copies?: string[];
  /** The last for a name holds, and a name without one has its derived id. The rest let the track go back. */
  filings?: Filing[];
  /** Set when a person merges or splits albums. Tracks of one name with the same choice are one album. */
  albumChoice?: string;
  /** Only ever seen in a replay: a forgotten track has no row. */
  forgotten?: true;
}

/** All that a track has of its file. */
export type TrackFile = Pick<TrackState, 'place' | 'content' | 'guesses' | 'status' | 'trashed'>;

/** Of a merged track that gave its file away or lost its source. It is in no source, so no scan meets it. */
export const NO_FILE: TrackFile = {
  place: { sourceId: '', path: '' },
  content: null,
  guesses: {},
  status: 'missing',
};

export function hasNoFile({ place }: TrackFile): boolean {
  return place.sourceId === NO_FILE.place.sourceId;
}

/** Whether lists and albums show the track. */
export function isShown({ status, mergedInto, divided }: TrackState): boolean {
  return status === 'present' && mergedInto === undefined && !divided;
}

/** Whether the track is one of several in its file. */
export function isPart({ place }: Pick<TrackState, 'place'>): boolean {
  return place.imageId !== undefined;
}

export function valueOf<Field extends MetadataField>(track: TrackState, field: Field): Metadata[Field];
export function valueOf(track: TrackState, field: MetadataField): FieldValue {
  const edit = track.edits[field];
  if (edit !== undefined) return edit;
  const value = track.content?.tags[field] ?? track.guesses[field] ?? null;
  if (value === null && field === 'audiobook') return seemsAudiobook(track);
  // A sort name holds only while the name that it stands for has not been edited away.
  const name = value === null ? undefined : SORTED_NAMES.get(field);
  return name && isRenamed(track.edits[name], tagOf(track, name)) ? null : value;
}

/** The genre's name in the commonest languages. */
const AUDIOBOOK_GENRE =
  /audio[ -]?(?:book|boek|bok|libr[oi]|livros?|kniha)|h(?:ö|oe?)r(?:buch|bücher|spiel)|livres? audio|luisterboek|l[jy]u?d(?:bok|bog)|äänikirja|аудиокниг|オーディオブック|有[声聲][书書]|오디오북/i;

/** Where neither a tag nor a person says whether it is one. */
function seemsAudiobook(track: TrackState): true | null {
  const isBook = /\.m4b$/i.test(track.place.path) || AUDIOBOOK_GENRE.test(valueOf(track, 'genre') ?? '');
  return isBook && track.type === undefined ? true : null;
}

export function metadataOf(track: TrackState): Metadata {
  return recordOf(METADATA_FIELDS, (field) => valueOf(track, field)) as Metadata;
}

export function isEdited(track: TrackState, field: MetadataField): boolean {
  return track.edits[field] !== undefined;
}

/** Each credited artist. The file's own list holds only while its artist has not been edited away. */
export function artistsOf(track: TrackState): string[] {
  const artist = valueOf(track, 'artist');
  const tags = track.content?.tags;
  if (tags?.artists && artist === (tags.artist ?? null)) return tags.artists;
  return track.artistLists?.findLast((list) => list.artist === artist)?.artists ?? splitCredits(artist);
}

/** These show and sort as `UNKNOWN_NAME` when they are blank, as in Rhythmbox. */
export const UNKNOWN_NAME_FIELDS: readonly string[] = [
  'artist',
  'album',
  'genre',
  'composer',
] satisfies TextField[];

/** The file's tag, or else what was guessed or imported. */
export function tagOf<Name extends keyof FileTags>(track: TrackState, name: Name): FileTags[Name] {
  return track.content?.tags[name] ?? track.guesses[name];
}

/** A name sorts by its sort name, and a blank as it shows. */
export function nameSortKey(track: TrackState, field: TextField): string {
  const name = valueOf(track, field);
  const { sortName } = TRACK_FIELDS[field];
  const tagged = sortName && valueOf(track, sortName);
  return sortKey(tagged ?? name ?? (UNKNOWN_NAME_FIELDS.includes(field) ? UNKNOWN_NAME : ''));
}

/** The day of release. A bare or edited year counts as its first of January. */
export function dateOf(track: TrackState): string | null {
  const year = valueOf(track, 'year');
  if (year === null) return null;
  const [start, date] = [`${String(year).padStart(4, '0')}-`, tagOf(track, 'date')];
  return date?.startsWith(start) ? date : `${start}01-01`;
}

/** The day of the first release, where more than its year is known. */
export function originalDateOf(track: TrackState): string | null {
  const date = tagOf(track, 'originalDate');
  return date && parseInt(date) === valueOf(track, 'originalYear') ? date : null;
}
