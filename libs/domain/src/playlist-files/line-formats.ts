import { invalid, tooLarge } from '../errors';
import { isRooted, urlOfPath } from '../importing/locations';
import { checkPlaylistSize } from '../playlists/playlist-decisions';
import type { PlaylistFileItem, PlaylistLine } from './playlist-file';

const MAX_LINES = 1_000_000;
const PLS_FIELD = /^(file|title)\s*(\d+)\s*=(.*)$/is;
const PLS_COUNT = /^numberofentries\s*=\s*(\d+)$/i;
/** The title follows the first comma outside the quoted attributes. */
const M3U_TITLE = /^#EXTINF:(?:[^,"]|"[^"]*"){0,2000},(.*)$/is;
/** A line that starts with `#` but may be a file's name, such as `#1 Hit.mp3`. */
const FILE_OR_COMMENT = /^#(?![A-Z-]+:).*\.[a-z][a-z0-9]{1,3}$/is;
/** What would break a line, or be trimmed or taken for a comment by a reader. */
const UNFIT_FOR_A_LINE = /[\p{Cc}\u2028\u2029]|^[\s#]|\s$/u;

/** Windows' Copy as Path puts quotes round a path. */
const unquoted = (text: string): string => text.trim().replace(/^"(.*)"$/s, '$1');

function linesOf(text: string): string[] {
  const lines = text.split('\n', MAX_LINES + 1);
  if (lines.length > MAX_LINES) throw tooLarge(`A playlist file has at most ${MAX_LINES} lines. Split it.`);
  // eslint-disable-next-line no-control-regex -- DOS ends a file with Ctrl-Z
  return lines.map((line) => line.replace(/[\0\x1a]+/g, '').trim());
}

export function parseM3u(text: string): PlaylistLine[] {
  const entries: PlaylistLine[] = [];
  let title: string | undefined;
  linesOf(text).forEach((line, index) => {
    if (/^#EXT-X-(TARGETDURATION|STREAM-INF)/.test(line)) {
      throw invalid(
        'This is the index of an HLS stream, not a list of tracks. Add its address as a radio station instead.',
      );
    }
    if (FILE_OR_COMMENT.test(line)) entries.push({ line: index + 1, locations: [line], mayBeComment: true });
    else if (line.startsWith('#')) title = M3U_TITLE.exec(line)?.[1]?.trim() ?? title;
    else if (line !== '') {
      entries.push({ line: index + 1, locations: [unquoted(line)], title });
      title = undefined;
    }
    checkPlaylistSize(entries.length);
  });
  return entries;
}

/** Entries go by their numbers, not by their order in the file. */
export function parsePls(text: string): PlaylistLine[] {
  const files: { number: number; line: number; location: string }[] = [];
  const titles = new Map<number, string>();
  let promised = 0;
  linesOf(text).forEach((line, index) => {
    promised = Number(PLS_COUNT.exec(line)?.[1] ?? promised);
    const [, field = '', number, value = ''] = PLS_FIELD.exec(line) ?? [];
    if (/^title/i.test(field)) titles.set(Number(number), value.trim());
    else if (field !== '') files.push({ number: Number(number), line: index + 1, location: unquoted(value) });
    checkPlaylistSize(Math.max(files.length, titles.size));
  });
  // Hand-edited lists often keep a stale count, but they still end as a whole file does.
  if (files.length < promised && !/\n\s{0,9}(version|numberofentries)\s*=\s*\d+$/i.test(text.trimEnd())) {
    throw invalid(
      `The playlist promises ${promised} entries and holds ${files.length}, so it seems cut off. Get a whole copy, or correct NumberOfEntries.`,
    );
  }
  return files
    .filter(({ location }) => location !== '')
    .sort((a, b) => a.number - b.number)
    .map(({ number, line, location }) => ({ line, locations: [location], title: titles.get(number) }));
}

export function writeM3u(name: string, items: readonly PlaylistFileItem[]): string {
  const entries = items.map((item) => `#EXTINF:${secondsOf(item)},${labelOf(item)}\n${locationOf(item)}\n`);
  return `#EXTM3U\n#PLAYLIST:${onOneLine(name)}\n${entries.join('')}`;
}

export function writePls(items: readonly PlaylistFileItem[]): string {
  const entries = items.map((item, index) => {
    const number = index + 1;
    return `File${number}=${locationOf(item)}\nTitle${number}=${labelOf(item)}\nLength${number}=${secondsOf(item)}\n`;
  });
  return `[playlist]\n${entries.join('')}NumberOfEntries=${items.length}\nVersion=2\n`;
}

function locationOf({ location }: PlaylistFileItem): string {
  if (!UNFIT_FOR_A_LINE.test(location)) return location;
  return isRooted(location) ? urlOfPath(location) : `./${urlOfPath(location)}`;
}

function labelOf({ artist, title }: PlaylistFileItem): string {
  return onOneLine([artist, title].filter((part) => part !== null).join(' - '));
}

function secondsOf({ durationMs }: PlaylistFileItem): number {
  return durationMs === null ? -1 : Math.round(durationMs / 1000);
}

function onOneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}
