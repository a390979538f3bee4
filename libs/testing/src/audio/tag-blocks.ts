import type { FileTags } from '@ledgerline/domain';
import { drawCover } from '@ledgerline/media';

/** `artistValues` writes several artist values in place of `artist`. */
export type TestTags = FileTags & { artistValues?: string[] };

const FIELD_NAMES = [
  ['title', 'TITLE', 'TIT2'],
  ['artist', 'ARTIST', 'TPE1'],
  ['artists', 'ARTISTS', 'TXXX'],
  ['album', 'ALBUM', 'TALB'],
  ['albumArtist', 'ALBUMARTIST', 'TPE2'],
  ['genre', 'GENRE', 'TCON'],
  ['composer', 'COMPOSER', 'TCOM'],
  ['comment', 'COMMENT', 'COMM'],
  ['year', 'DATE', 'TDRC'],
  ['trackNumber', 'TRACKNUMBER', 'TRCK'],
  ['discNumber', 'DISCNUMBER', 'TPOS'],
  ['compilation', 'COMPILATION', 'TCMP'],
  ['artistSort', 'ARTISTSORT', 'TSOP'],
  ['originalYear', 'ORIGINALDATE', 'TDOR'],
  ['label', 'LABEL', 'TPUB'],
  ['releaseType', 'RELEASETYPE', 'TXXX'],
  ['discSubtitle', 'DISCSUBTITLE', 'TSST'],
  ['work', 'WORK', 'TXXX'],
  ['movement', 'MOVEMENTNAME', 'MVNM'],
  ['movementNumber', 'MOVEMENT', 'MVIN'],
  ['position', 'VINYLTRACK', 'TXXX'],
  ['albumVersion', 'ALBUMVERSION', 'TXXX'],
  ['musicBrainzArtistId', 'MUSICBRAINZ_ARTISTID', 'TXXX'],
] as const;

function valuesOf(tags: TestTags, field: keyof FileTags): string[] {
  const value = (field === 'artist' ? tags.artistValues : undefined) ?? tags[field] ?? [];
  return Array.isArray(value) ? value : [String(typeof value === 'boolean' ? Number(value) : value)];
}

export function vorbisComments(tags: TestTags): [string, string][] {
  return FIELD_NAMES.flatMap(([field, name]) =>
    valuesOf(tags, field).map((value): [string, string] => [name, value]),
  );
}

const BLUE = [40, 130, 220] as const;
const SMALLEST_PADDED_COVER = drawCover(BLUE, 8, 1).length;

/** A PNG of the length asked for, or the smallest there is. */
export function coverOf(length: number): Buffer {
  return drawCover(BLUE, 8, length - SMALLEST_PADDED_COVER + 1);
}

function sizeBytes(size: number, bitsPerByte: 7 | 8): Buffer {
  return Buffer.from([3, 2, 1, 0].map((place) => (size >> (place * bitsPerByte)) & (2 ** bitsPerByte - 1)));
}

export function id3Frame(version: 3 | 4, id: string, body: Buffer, flags = 0): Buffer {
  return Buffer.concat([
    Buffer.from(id),
    sizeBytes(body.length, version === 4 ? 7 : 8),
    Buffer.from([0, flags]),
    body,
  ]);
}

export function id3Tag(version: 2 | 3 | 4, frames: Buffer[], flags = 0): Buffer {
  const body = Buffer.concat(frames);
  return Buffer.concat([
    Buffer.from('ID3'),
    Buffer.from([version, 0, flags]),
    sizeBytes(body.length, 7),
    body,
  ]);
}

export function id3Of(tags: TestTags, version: 3 | 4, cover?: Buffer): Buffer {
  const encoding = version === 4 ? '\x03' : '\x01';
  const encode = (values: string[]): Buffer =>
    version === 4
      ? Buffer.from(values.join('\0'))
      : Buffer.from(values.map((value) => `\uFEFF${value}`).join('\0'), 'utf16le');
  const frames = FIELD_NAMES.flatMap(([field, name, id]) => {
    const values = valuesOf(tags, field);
    if (values.length === 0) return [];
    const description = id === 'TXXX' ? [name] : id === 'COMM' ? [''] : [];
    const body = [
      Buffer.from(id === 'COMM' ? `${encoding}eng` : encoding),
      encode([...description, ...values]),
    ];
    return id3Frame(version, id === 'TDRC' && version === 3 ? 'TYER' : id, Buffer.concat(body));
  });
  if (cover)
    frames.push(id3Frame(version, 'APIC', Buffer.concat([Buffer.from('\0image/png\0\x03\0'), cover])));
  return frames.length > 0 ? id3Tag(version, frames) : Buffer.alloc(0);
}
