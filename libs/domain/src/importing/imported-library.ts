import { tooLarge } from '../errors';
import type { Selection } from '../query/query';
import type { RemoteTrackInput } from '../remote-tracks/remote-track';
import type { ImportedSong, ImportedUse } from './imported-song';

export const MAX_IMPORTED_SONGS = 500_000;
export const MAX_IMPORTED_PLAYLISTS = 5000;

/** A user's record of a song, or of its album or one of its artists. */
export interface ImportedMark extends Partial<Omit<ImportedUse, 'addedAt' | 'keywords'>> {
  /** The user who gets the import, if absent. */
  userId?: string;
  of: 'song' | 'album' | { artist: string };
}

/** Its location is empty if the other program gave none. */
export interface SongEntry extends ImportedSong {
  kind: 'song';
  /** Ledgerline's or Drive's. */
  ids?: string[];
  marks?: ImportedMark[];
}

export interface RemoteEntry {
  /** An `address` is an episode or a catalogue's track that the library must have already. */
  kind: 'station' | 'feed' | 'episode' | 'address';
  input: RemoteTrackInput & { feedUrl: string };
  use: ImportedUse;
  /** The file that an episode was downloaded to. */
  download?: string;
}

export interface SkippedEntry {
  kind: 'skipped';
  text: string;
  reason: string;
}

/** One thing in another program's library. `ref` is the number by which its playlists name it. */
export type ImportedEntry = (SongEntry | RemoteEntry | SkippedEntry) & { ref?: number };

export type ImportedList = {
  name: string;
  /** Tells it from the library's other playlists, also in a later import. */
  key: string;
  /** The user who gets the import, if absent. */
  ownerId?: string;
  shared?: boolean;
} & ({ refs: number[] } | { selection: Selection });

export function checkSongCount(count: number): void {
  if (count <= MAX_IMPORTED_SONGS) return;
  throw tooLarge(`An import takes at most ${MAX_IMPORTED_SONGS} songs. Split it.`);
}

export function checkPlaylistCount(count: number): void {
  if (count <= MAX_IMPORTED_PLAYLISTS) return;
  throw tooLarge(`An import takes at most ${MAX_IMPORTED_PLAYLISTS} playlists. Split it.`);
}

/** How a person knows a song that was left out. */
export function labelOfSong({ file, tags, ids = [] }: SongEntry): string {
  return file.location || [tags.artist, tags.title].filter(Boolean).join(' - ') || (ids[0] ?? '');
}
