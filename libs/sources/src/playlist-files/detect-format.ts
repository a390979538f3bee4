import {
  checkPlaylistSize,
  invalid,
  isPlaylistFileName,
  isUrl,
  MAX_PLAYLIST_FILE_BYTES,
  parseM3u,
  parsePls,
  playlistNameIn,
  readingsOfLabel,
  tooLarge,
} from '@ledgerline/domain';
import type { PlaylistLine, XmlElement } from '@ledgerline/domain';
import { resolveLinks } from '@ledgerline/library';
import { decodeText, findTableHeader, isAudioFileName, peekText, readXml } from '@ledgerline/media';
import type { ImportFormat } from './import-job';

/** How much of a file's start tells its format. */
export const DETECTION_BYTES = 64 * 1024;

const KNOWN =
  'Give a library of iTunes, Navidrome, beets, Rhythmbox or Ledgerline, a playlist, OPML, a Magnatune catalogue, ' +
  'or CSV whose headers name a path or a title';
const XML_ROOTS = new Map<string, ImportFormat>([
  ['rhythmdb', 'rhythmdb'],
  ['rhythmdb-playlists', 'rhythmbox-playlists'],
  ['plist', 'itunes'],
  ['playlist', 'xspf'],
  ['opml', 'opml'],
  ['allsongs', 'catalogue'],
  ['allalbums', 'catalogue'],
]);
// eslint-disable-next-line no-control-regex -- no list of tracks has them before its end
const BINARY = /[\0-\x08\x0e-\x19][^\0]/;

/** Random bytes that pass for UTF-16 have none of those, but characters that nobody types. */
const NOT_TYPED = /[\p{Co}\p{Cn}\p{Cs}]/u;
const FILE_NAME = /[^\s.]\.[a-z][a-z0-9]{1,4}"?$/i;
const JSON_START = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:\{\s*["/}]|\[\s*\{)/;

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The content decides. The name counts only for a bare list in which few lines look like tracks. */
export async function detectFormat(
  head: Buffer,
  name: string,
  encoding?: string,
): Promise<ImportFormat | 'database'> {
  if (head.toString('latin1', 0, 16) === 'SQLite format 3\0') return 'database';
  if (head.toString('latin1', 0, 4) === 'hdfm' || head.toString('latin1', 0, 4) === 'hfma')
    throw invalid(
      'This is the closed library file of iTunes or Music. Choose File, Library, Export Library there, and import that XML.',
    );
  if (head.toString('hex', 0, 4) === '504b0304') return 'catalogue';
  const text = peekText(head).trim();
  if (text === '') throw invalid('The file is empty. Get a whole copy of it.');
  if (text.startsWith('<')) {
    const root = await rootOf(head, encoding);
    const format = XML_ROOTS.get(localName(root).toLowerCase());
    if (format) return format;
    throw invalid(`This is XML of an unknown kind, <${root.slice(0, 50)}>. ${KNOWN}.`);
  }
  const isText = !BINARY.test(text);
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  if (isText) {
    if (/^#EXTM3U/i.test(text)) return 'm3u';
    if (lines.some((line) => /^(\[playlist\]$|file\d+\s*=)/i.test(line))) return 'pls';
    if (JSON_START.test(text))
      return /"(all|any)"\s*:\s*\[/i.test(text) || /\.nsp$/i.test(name) ? 'nsp' : 'jsonl';
  }
  if (await findTableHeader(head, encoding)) return 'csv';
  if (isText && isBareList(lines, name)) return 'm3u';
  if (isText && /\.[ct]sv$/i.test(name))
    throw invalid(
      'The table has no headers that tell its songs. Name a column Path, or two columns Title and Artist.',
    );
  throw invalid(`This is not a kind of file that can be imported. ${KNOWN}.`);
}

/** A list of paths, addresses or names, and comments. */
function isBareList(lines: readonly string[], name: string): boolean {
  const entries = lines.filter((line) => line !== '' && !line.startsWith('#'));
  const count = (test: (line: string) => boolean): number => entries.filter(test).length;
  const tracks = count(
    (line) => isUrl(line) || isAudioFileName(line.replace(/"$/, '')) || readingsOfLabel(line).length > 0,
  );
  if (tracks >= Math.max(1, entries.length / 2))
    return !/\.[ct]sv$/i.test(name) || count((line) => /[,;\t]/.test(line)) < entries.length;
  if (!isPlaylistFileName(name) || lines.some((line) => NOT_TYPED.test(line))) return false;
  return entries.length === 0 || tracks + count((line) => FILE_NAME.test(line)) > 0;
}

async function rootOf(head: Buffer, encoding: string | undefined): Promise<string> {
  let root = '';
  const onOpen = ([name = '']: readonly string[]): void => void (root = name);
  // The head is seldom a whole document. Faults after the root's name are for the format's reader to report.
  await readXml([head], { choose: () => false, onOpen, encoding })
    .next()
    .catch((error: unknown) => {
      if (root === '') throw error;
    });
  return root;
}

export type PlaylistSyntax = 'm3u' | 'pls' | 'xspf';

export function isPlaylistSyntax(format: ImportFormat | 'database'): format is PlaylistSyntax {
  return format === 'm3u' || format === 'pls' || format === 'xspf';
}

/** The same for an import and a scan, so that a file that both meet makes one playlist. */
export async function keyOfPlaylistFile(path: string): Promise<string> {
  return `file:${await resolveLinks(path)}`;
}

export function checkPlaylistFileSize(size: number): void {
  if (size <= MAX_PLAYLIST_FILE_BYTES) return;
  throw tooLarge(`A playlist file may take at most ${MAX_PLAYLIST_FILE_BYTES / 2 ** 20} MiB. Split it.`);
}

export interface PlaylistFile {
  /** The name that it gives itself. */
  name?: string;
  lines: PlaylistLine[];
}

export async function readPlaylistFile(
  bytes: Buffer,
  syntax: PlaylistSyntax,
  encoding?: string,
): Promise<PlaylistFile> {
  if (syntax !== 'xspf') {
    const text = decodeText(bytes, encoding);
    return { lines: (syntax === 'm3u' ? parseM3u : parsePls)(text), name: playlistNameIn(text) };
  }
  const file: PlaylistFile = { lines: [] };
  const choose = (path: readonly string[]): boolean =>
    localName(path.at(-1) ?? '') === (path.length === 3 ? 'track' : path.length === 2 && 'title');
  for await (const { line, path, text, children } of readXml([bytes], { choose, encoding })) {
    if (path.length === 2) file.name = text.trim() || undefined;
    else checkPlaylistSize(file.lines.push({ line, ...xspfTrackOf(children) }));
  }
  return file;
}

function xspfTrackOf(children: readonly XmlElement[]): Omit<PlaylistLine, 'line'> {
  const texts = (wanted: string): string[] =>
    children.flatMap(({ name, text }) => (localName(name) === wanted && text.trim()) || []);
  const tags = {
    artist: texts('creator')[0],
    album: texts('album')[0],
    durationMs: Number(texts('duration')[0]) || undefined,
    musicBrainzTrackId: /musicbrainz\.org\/(?:recording|track)\/([\da-f-]{36})/i.exec(
      texts('identifier').join(' '),
    )?.[1],
  };
  return { locations: texts('location'), title: texts('title')[0], tags };
}
