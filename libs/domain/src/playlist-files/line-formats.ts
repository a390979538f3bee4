import { invalid, tooLarge } from '../errors';
import { isRooted, urlOfPath } from '../importing/locations';
import { checkPlaylistSize } from '../playlists/playlist-decisions';
import type { PlaylistFileItem, PlaylistLine } from './playlist-file';

const MAX_LINES = 1_000_000;
const PLS_FIELD = /^(file|title|length)\s*(\d+)\s*=(.*)$/is;
const PLS_COUNT = /^numberofentries\s*=\s*(\d+)$/i;
/** The title follows the first comma outside the quoted attributes. */
const M3U_TITLE = /^#EXTINF:(?:[^,"]|"[^"]*"){0,2000},(.*)$/is;
const M3U_SECONDS = /^#EXTINF:\s*(\d{1,7}(?:\.\d+)?)/i;
const NAME_LINE = /^(?:#PLAYLIST:|(?:playlistname|x-gnome-title) ?=)(.*)$/im;
// eslint-disable-next-line no-control-regex -- no text has them
const BINARY = /[\x01-\x08\x0e-\x19]/;
/** A line that starts with `#` but may be a file's name, such as `#1 Hit.mp3`. */
const FILE_OR_COMMENT = /^#(?![A-Z-]+:).*\.[a-z][a-z0-9]{1,3}$/is;
/** What would break a line, or be trimmed or taken for a comment by a reader. */
const UNFIT_FOR_A_LINE = /[\p{Cc}\u2028\u2029]|^[\s#]|\s$/u;

/** Windows' Copy as Path puts quotes round a path. */
const unquoted = (text: string): string => text.trim().replace(/^"(.*)"$/s, '$1');

function linesOf(text: string): string[] {
  const lines = text.split('\n', MAX_LINES + 1);
  if (lines.length > MAX_LINES) throw tooLarge(`A playlist file has at most ${MAX_LINES} lines. Split it.`);
  const damaged = lines.findIndex((line) => BINARY.test(line));
  if (damaged >= 0)
    throw invalid(
      `Line ${damaged + 1} is not text, so the file is damaged or is no playlist. Get a fresh copy.`,
    );
  // eslint-disable-next-line no-control-regex -- DOS ends a file with Ctrl-Z
  return lines.map((line) => line.replace(/[\0\x1a]+/g, '').trim());
}

/** The name that an M3U or PLS file gives itself. */
export function playlistNameIn(text: string): string | undefined {
  return NAME_LINE.exec(text)?.[1]?.trim() || undefined;
}

function lengthOf(seconds: string | undefined): PlaylistLine['tags'] {
  return Number(seconds) > 0 ? { durationMs: Number(seconds) * 1000 } : undefined;
}

export function parseM3u(text: string): PlaylistLine[] {
  const entries: PlaylistLine[] = [];
  let info = '';
  linesOf(text).forEach((line, index) => {
    if (/^#EXT-X-(TARGETDURATION|STREAM-INF)/.test(line)) {
      throw invalid(
        'This is the index of an HLS stream, not a list of tracks. Add its address as a radio station instead.',
      );
    }
    if (FILE_OR_COMMENT.test(line)) entries.push({ line: index + 1, locations: [line], mayBeComment: true });
    else if (line.startsWith('#')) info = M3U_TITLE.test(line) ? line : info;
    else if (line !== '') {
      const [title, tags] = [M3U_TITLE.exec(info)?.[1]?.trim(), lengthOf(M3U_SECONDS.exec(info)?.[1])];
      entries.push({ line: index + 1, locations: [unquoted(line)], title, tags });
      info = '';
    }
    checkPlaylistSize(entries.length);
  });
  return entries;
}

/** Entries go by their numbers, not by their order in the file. */
export function parsePls(text: string): PlaylistLine[] {
  const files: { number: number; line: number; location: string }[] = [];
  const [titles, lengths] = [new Map<number, string>(), new Map<number, string>()];
  let promised = 0;
  linesOf(text).forEach((line, index) => {
    promised = Number(PLS_COUNT.exec(line)?.[1] ?? promised);
    const [, field = '', number, value = ''] = PLS_FIELD.exec(line) ?? [];
    if (/^title/i.test(field)) titles.set(Number(number), value.trim());
    else if (/^length/i.test(field)) lengths.set(Number(number), value);
    else if (field !== '') files.push({ number: Number(number), line: index + 1, location: unquoted(value) });
    checkPlaylistSize(Math.max(files.length, titles.size, lengths.size));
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
    .map(({ number, line, location }) => ({
      line,
      locations: [location],
      title: titles.get(number),
      tags: lengthOf(lengths.get(number)),
    }));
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
