import { isUtf8 } from 'node:buffer';
import { join, sep } from 'node:path';
import type { FilePlace } from '@ledgerline/domain';

const LONGEST_UTF8_SEQUENCE = 4;

/** What to open for a file of a local source: its real bytes, where its name is not UTF-8. */
export function diskPathOf(root: string, place: Pick<FilePlace, 'path' | 'rawPath'>): string | Buffer {
  if (place.rawPath === undefined) return join(root, place.path);
  return Buffer.concat([Buffer.from(join(root, sep)), Buffer.from(place.rawPath, 'base64')]);
}

/** A name as text. Bytes that are not UTF-8 are read as Windows-1252, the likeliest source of such names. */
export function readableName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const legacy = new TextDecoder('windows-1252');
  let name = '';
  for (let at = 0; at < bytes.length;) {
    let length = 1;
    while (length <= LONGEST_UTF8_SEQUENCE && !isUtf8(bytes.subarray(at, at + length))) length++;
    const valid = length <= LONGEST_UTF8_SEQUENCE;
    // Node 20 decodes this label as Latin-1 unless it is asked to stream.
    name += valid
      ? bytes.toString('utf8', at, at + length)
      : legacy.decode(bytes.subarray(at, at + 1), { stream: true });
    at += valid ? length : 1;
  }
  return name;
}
