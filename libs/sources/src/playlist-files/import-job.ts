import type { FolderMap, Origin, UnmatchedLine } from '@ledgerline/domain';
import type { PutPlaylistOutcome } from '@ledgerline/library';
import type { Store } from '@ledgerline/store';

export const IMPORT_FORMATS = [
  'rhythmdb',
  'rhythmbox-playlists',
  'm3u',
  'pls',
  'xspf',
  'opml',
  'catalogue',
  'itunes',
  'navidrome',
  'nsp',
  'beets',
  'csv',
  'jsonl',
  'tags',
] as const;
export type ImportFormat = (typeof IMPORT_FORMATS)[number];

export interface ImportedPlaylist extends PutPlaylistOutcome {
  /** Null for a smart playlist. */
  tracks: number | null;
}

/** The line is null where it is not known. */
export type ImportNote = Omit<UnmatchedLine, 'line'> & { line: number | null };

export interface ImportSummary {
  format: ImportFormat;
  /** Nothing was changed, and the rest tells what would be. */
  dryRun: boolean;
  /** What `undo` takes; null when nothing changed, and for a catalogue. */
  batch: string | null;
  /** The songs and playlist entries that a track was found for. */
  matched: number;
  /** These three count the library's entries: songs, stations, feeds, episodes and catalogue tracks. */
  added: number;
  updated: number;
  unchanged: number;
  /** Those of them that have no file. */
  missing: number;
  /** The entries whose rating, star or plays changed, for each user. */
  listening: number;
  playlists: ImportedPlaylist[];
  /** How much was left out. */
  skipped: number;
  /** What was left out, up to a limit. */
  unmatched: ImportNote[];
  /** Rhythmbox's songs that no track was found for, and that are kept as missing ones, up to the same limit. */
  awaited: ImportNote[];
  /** The name that a playlist file gives itself. */
  nameInFile: string | null;
  /** The users of the other program, and whom each one's ratings, plays and playlists went to. */
  users: { name: string; givenTo: string | null }[];
}

/** One file being imported. */
export interface ImportJob {
  store: Store;
  /** Every change goes through it, so that a preview can take it back. */
  write: Store['write'];
  origin: Origin;
  /** Whose ratings, plays and playlists the file holds. */
  userId: string;
  /** Starts from the first byte each time. */
  read: () => AsyncIterable<Uint8Array>;
  /** Where relative paths start. Null for an upload. */
  folder: string | null;
  maps: readonly FolderMap[];
  encoding: string | undefined;
  /** Whether it may change what the household shares: stations, dates added, keywords and names. */
  mayEdit: boolean;
  summary: ImportSummary;
}

const MOST_UNMATCHED_LISTED = 10_000;
const LONGEST_QUOTE = 1000;

export function emptySummary(format: ImportFormat, dryRun: boolean): ImportSummary {
  const counts = { added: 0, updated: 0, unchanged: 0, missing: 0, listening: 0, skipped: 0 };
  return {
    format,
    dryRun,
    batch: null,
    matched: 0,
    ...counts,
    playlists: [],
    unmatched: [],
    awaited: [],
    nameInFile: null,
    users: [],
  };
}

export function noteUnmatched(summary: ImportSummary, note: ImportNote): void {
  summary.skipped++;
  addNote(summary.unmatched, note);
}

export function addNote(notes: ImportNote[], { line, text, reason }: ImportNote): void {
  // A slice of a string would keep alive all of the text that it was cut from.
  if (notes.length < MOST_UNMATCHED_LISTED)
    notes.push({ line, text: structuredClone(text.slice(0, LONGEST_QUOTE)), reason });
}
