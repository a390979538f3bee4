import {
  checkPlaylistSize,
  invalid,
  isPlaylistFileName,
  isUrl,
  MAX_PLAYLIST_FILE_BYTES,
  parseM3u,
  parsePls,
  tooLarge,
} from '@ledgerline/domain';
import type { PlaylistLine } from '@ledgerline/domain';
import { resolveLinks } from '@ledgerline/library';
import { decodeText, isAudioFileName, peekText, readXml } from '@ledgerline/media';
import type { ImportFormat } from './import-job';

/** How much of a file's start tells its format. */
export const DETECTION_BYTES = 64 * 1024;

const KNOWN = "Give rhythmdb.xml, Rhythmbox's playlists.xml, M3U, PLS, XSPF, OPML or a Magnatune catalogue";
const XML_ROOTS = new Map<string, ImportFormat>([
  ['rhythmdb', 'rhythmdb'],
  ['rhythmdb-playlists', 'rhythmbox-playlists'],
  ['playlist', 'xspf'],
  ['opml', 'opml'],
  ['allsongs', 'catalogue'],
  ['allalbums', 'catalogue'],
]);
// eslint-disable-next-line no-control-regex -- no list of tracks has them before its end
const BINARY = /[\0-\x08\x0e-\x19][^\0]/;

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The content decides. The name counts only for a bare list in which no line looks like a track. */
export async function detectFormat(head: Buffer, name: string, encoding?: string): Promise<ImportFormat> {
  if (head.toString('hex', 0, 4) === '504b0304') return 'catalogue';
  const text = peekText(head).trim();
  if (text === '') throw invalid('The file is empty. Get a whole copy of it.');
  if (text.startsWith('<')) {
    const root = await rootOf(head, encoding);
    const format = XML_ROOTS.get(localName(root).toLowerCase());
    if (format) return format;
    throw invalid(`This is XML of an unknown kind, <${root.slice(0, 50)}>. ${KNOWN}.`);
  }
  if (!BINARY.test(text)) {
    const lines = text.split(/[\r\n]+/).map((line) => line.trim());
    if (/^#EXTM3U/i.test(text)) return 'm3u';
    if (lines.some((line) => /^(\[playlist\]$|file\d+\s*=)/i.test(line))) return 'pls';
    const entries = lines.filter((line) => line !== '' && !line.startsWith('#'));
    const tracks = entries.filter((line) => isUrl(line) || isAudioFileName(line.replace(/"$/, '')));
    if (isPlaylistFileName(name) || tracks.length >= Math.max(1, entries.length / 2)) return 'm3u';
  }
  throw invalid(`This is not a kind of file that can be imported. ${KNOWN}.`);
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

export function isPlaylistSyntax(format: ImportFormat): format is PlaylistSyntax {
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

export async function readPlaylistLines(
  bytes: Buffer,
  syntax: PlaylistSyntax,
  encoding?: string,
): Promise<PlaylistLine[]> {
  if (syntax !== 'xspf') return (syntax === 'm3u' ? parseM3u : parsePls)(decodeText(bytes, encoding));
  const lines: PlaylistLine[] = [];
  const choose = (path: readonly string[]): boolean =>
    path.length === 3 && localName(path[2] ?? '') === 'track';
  for await (const { line, children } of readXml([bytes], { choose, encoding })) {
    const texts = (wanted: string): string[] =>
      children.flatMap(({ name, text }) => (localName(name) === wanted && text.trim()) || []);
    lines.push({ line, locations: texts('location'), title: texts('title')[0] });
    checkPlaylistSize(lines.length);
  }
  return lines;
}
