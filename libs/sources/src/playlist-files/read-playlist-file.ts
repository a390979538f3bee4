import { checkPlaylistSize, MAX_PLAYLIST_FILE_BYTES, parseM3u, parsePls, tooLarge } from '@ledgerline/domain';
import type { PlaylistLine } from '@ledgerline/domain';
import { resolveLinks } from '@ledgerline/library';
import { decodeText, readXml } from '@ledgerline/media';
import { localName } from './detect-format';
import type { ImportFormat } from './import-job';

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
