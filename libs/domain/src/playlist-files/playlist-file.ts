import { nameOf } from '../sources/paths';
import { cleanText } from '../text';
import type { FileTags } from '../tracks/file-facts';

export const PLAYLIST_FILE_FORMATS = ['m3u', 'm3u8', 'pls', 'xspf'] as const;
export type PlaylistFileFormat = (typeof PLAYLIST_FILE_FORMATS)[number];

export const MAX_PLAYLIST_FILE_BYTES = 32 * 1024 * 1024;

/** One entry of a playlist file. */
export interface PlaylistLine {
  line: number;
  /** As written. XSPF may give several, the preferred one first. */
  locations: string[];
  /** For M3U and PLS, usually `Artist - Title`. */
  title?: string;
  tags?: Pick<FileTags, 'artist' | 'album' | 'durationMs' | 'musicBrainzTrackId'>;
  /** It begins with `#`, and so is an entry only if a track lies at just that path. */
  mayBeComment?: true;
  /** Set once the line is matched to a track. */
  trackId?: string;
}

/** What a playlist file says of a track. */
export interface PlaylistFileItem {
  location: string;
  /** Whether the location is a web address rather than a path. */
  isAddress: boolean;
  title: string | null;
  artist: string | null;
  album: string | null;
  durationMs: number | null;
}

/** Something in a file that was left out. */
export interface UnmatchedLine {
  line: number;
  text: string;
  reason: string;
}

export function playlistFormatOfName(name: string): PlaylistFileFormat | undefined {
  const lower = name.toLowerCase();
  return PLAYLIST_FILE_FORMATS.find((format) => lower.endsWith(`.${format}`));
}

export function isPlaylistFileName(name: string): boolean {
  return playlistFormatOfName(name) !== undefined;
}

export function playlistNameOfFile(path: string): string {
  return cleanText(nameOf(path).replace(/\.(m3u8?|pls|xspf|xml|txt|[ct]sv|nsp|jsonl?)$/i, '')) ?? 'Playlist';
}
