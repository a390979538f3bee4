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

const MEDIA_TYPES = new Map(
  Object.entries({
    'audio/mpeg': ['mp3', 'mp2', 'mpga'],
    'audio/aac': ['aac'],
    'audio/flac': ['flac'],
    'audio/ogg': ['ogg', 'oga', 'opus', 'spx'],
    'audio/mp4': ['m4a', 'm4b'],
    'audio/wav': ['wav'],
    'audio/aiff': ['aiff', 'aif', 'aifc'],
    'audio/x-ms-wma': ['wma'],
    'audio/x-ape': ['ape'],
    'audio/x-wavpack': ['wv'],
    'audio/x-musepack': ['mpc'],
    'audio/x-dsf': ['dsf'],
  }).flatMap(([type, extensions]) => extensions.map((extension) => [extension, type] as const)),
);

function knownTypeOf(name: string): string | undefined {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? undefined : MEDIA_TYPES.get(name.slice(dot + 1).toLowerCase());
}

export function isAudioFileName(name: string): boolean {
  return knownTypeOf(name) !== undefined;
}

const PROTECTED_AUDIO = /\.(m4p|aa|aax|aaxc|oma)$/i;
const OTHER_AUDIO = /\.(tta|tak|shn|ofr|mka|dff|ra|amr|ac3|dts|caf|w64|au)$/i;

/** Why a file is audio that cannot be read, if it is. */
export function unreadAudioReason(name: string): string | null {
  if (PROTECTED_AUDIO.test(name)) return 'it is copy-protected';
  return OTHER_AUDIO.test(name) ? 'its format is not supported' : null;
}

export function isAnyAudioName(name: string): boolean {
  return isAudioFileName(name) || unreadAudioReason(name) !== null;
}

/** The Content-Type to stream a file with. */
export function mediaTypeOf(name: string): string {
  return knownTypeOf(name) ?? 'application/octet-stream';
}
