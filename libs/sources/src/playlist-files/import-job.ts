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
] as const;
export type ImportFormat = (typeof IMPORT_FORMATS)[number];

export interface ImportedPlaylist extends PutPlaylistOutcome {
  /** Null for a smart playlist. */
  tracks: number | null;
}

export interface ImportSummary {
  format: ImportFormat;
  /** These three count the library's entries: songs, stations, feeds, episodes and catalogue tracks. */
  added: number;
  updated: number;
  unchanged: number;
  /** Those of them that have no file. */
  missing: number;
  /** The entries whose rating or plays changed for the user. */
  listening: number;
  playlists: ImportedPlaylist[];
  /** How much was left out. */
  skipped: number;
  /** What was left out, up to a limit. The line is null where it is not known. */
  unmatched: (Omit<UnmatchedLine, 'line'> & { line: number | null })[];
}

/** One file being imported. */
export interface ImportJob {
  store: Store;
  origin: Origin;
  /** Whose ratings, plays and playlists the file holds. */
  userId: string;
  /** Starts from the first byte each time. */
  read: () => AsyncIterable<Uint8Array>;
  maps: readonly FolderMap[];
  encoding: string | undefined;
  mayAddStations: boolean;
  summary: ImportSummary;
}

const MOST_UNMATCHED_LISTED = 10_000;
const LONGEST_QUOTE = 1000;

export function emptySummary(format: ImportFormat): ImportSummary {
  const counts = { added: 0, updated: 0, unchanged: 0, missing: 0, listening: 0, skipped: 0 };
  return { format, ...counts, playlists: [], unmatched: [] };
}

export function noteUnmatched(
  summary: ImportSummary,
  { line, text, reason }: ImportSummary['unmatched'][number],
): void {
  if (summary.skipped++ >= MOST_UNMATCHED_LISTED) return;
  summary.unmatched.push({ line, text: text.slice(0, LONGEST_QUOTE), reason });
}
