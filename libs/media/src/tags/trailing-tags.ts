import type { AudioFile, Span } from '../reading/audio-file';
import { ascii, decodeText, untilNul } from '../reading/bytes';
import { FRONT_COVER } from '../reading/extra-tags';
import { isKnownTag, MAX_VALUE_BYTES, TagBlock } from '../reading/tag-block';
import { readId3v2 } from './id3v2';
import { parseId3Header } from './id3v2-frames';

export const ID3V1_BYTES = 128;
const ID3V1_EXTENSION_BYTES = 227;
export const APE_FOOTER_BYTES = 32;
const APE_LONGEST_ITEM_HEADER = 8 + 256;
const LYRICS3_V1_BYTES = 5120;
const MAX_TRAILERS = 16;

/** In order of precedence. */
const KINDS = ['id3v2', 'ape', 'id3v1', 'other'] as const;

interface Trailer extends Span {
  kind: (typeof KINDS)[number];
}

async function trailerEndingAt(file: AudioFile, end: number): Promise<Omit<Trailer, 'end'> | null> {
  const last = await file.readSpan({ start: Math.max(0, end - ID3V1_EXTENSION_BYTES), end });
  const endsWith = (text: string, back: number): boolean =>
    last.length >= back && ascii(last, last.length - back, text.length) === text;

  if (endsWith('APETAGEX', APE_FOOTER_BYTES)) {
    const start = end - last.readUInt32LE(last.length - 20);
    const hasHeader = ascii(await file.read(start - APE_FOOTER_BYTES, 8), 0, 8) === 'APETAGEX';
    return { kind: 'ape', start: hasHeader ? start - APE_FOOTER_BYTES : start };
  }
  const id3Footer = parseId3Header(last.subarray(-10), '3DI');
  if (id3Footer) return { kind: 'id3v2', start: end - id3Footer.length };
  if (endsWith('LYRICS200', 9))
    return { kind: 'other', start: end - 15 - Number(ascii(last, last.length - 15, 6)) };
  if (endsWith('LYRICSEND', 9)) {
    const from = Math.max(0, end - LYRICS3_V1_BYTES);
    const begin = (await file.readSpan({ start: from, end })).lastIndexOf('LYRICSBEGIN');
    return begin < 0 ? null : { kind: 'other', start: from + begin };
  }
  if (endsWith('TAG', ID3V1_BYTES)) return { kind: 'id3v1', start: end - ID3V1_BYTES };
  return endsWith('TAG+', ID3V1_EXTENSION_BYTES)
    ? { kind: 'other', start: end - ID3V1_EXTENSION_BYTES }
    : null;
}

/** Peels tags off the end of the file, in whatever order they were added. */
export async function findTrailers(
  file: AudioFile,
  audioStart: number,
): Promise<{ trailers: Trailer[]; end: number }> {
  const trailers: Trailer[] = [];
  let end = file.size;
  while (trailers.length < MAX_TRAILERS) {
    const trailer = await trailerEndingAt(file, end);
    if (!trailer || !(trailer.start >= audioStart && trailer.start < end)) break;
    trailers.push({ ...trailer, end });
    end = trailer.start;
  }
  return { trailers, end };
}

export const ID3V1_TEXT = [
  ['title', 3, 33],
  ['artist', 33, 63],
  ['album', 63, 93],
  ['year', 93, 97],
  ['comment', 97, 127],
] as const;

function parseId3v1(bytes: Buffer): TagBlock {
  const block = new TagBlock();
  for (const [name, start, end] of ID3V1_TEXT) {
    block.add(name, decodeText(untilNul(bytes.subarray(start, end))));
  }
  if (bytes[125] === 0 && bytes[126]) block.add('TRACK', String(bytes[126]));
  // Genre 0 is Blues, but in an otherwise empty tag it is only a zero.
  if (bytes.subarray(3).some((byte) => byte !== 0)) block.add('GENRE', `(${bytes[127]})`);
  return block;
}

/** The items of an APE tag, up to any damage. The span is the whole item. */
export async function* apeItems(
  file: AudioFile,
  { start, end }: Span,
): AsyncGenerator<Span & { name: string; value: Span }> {
  let at = ascii(await file.read(start, 8), 0, 8) === 'APETAGEX' ? start + APE_FOOTER_BYTES : start;
  for (;;) {
    const header = await file.readSpan({ start: at, end: end - APE_FOOTER_BYTES }, APE_LONGEST_ITEM_HEADER);
    const nameEnd = header.indexOf(0, 8);
    if (nameEnd <= 8) return;
    const value = { start: at + nameEnd + 1, end: at + nameEnd + 1 + header.readUInt32LE(0) };
    if (value.end > end) return;
    yield { name: ascii(header, 8, nameEnd - 8), value, start: at, end: value.end };
    at = value.end;
  }
}

async function readApe(file: AudioFile, tag: Span): Promise<TagBlock> {
  const block = new TagBlock();
  for await (const { name, value } of apeItems(file, tag)) {
    if (/^cover art/i.test(name)) {
      block.hasCover = true;
      if (!file.extras?.wantsPicture) continue;
      const named = await file.readSpan(value);
      file.extras.addPicture(/front/i.test(name) ? FRONT_COVER : 0, named.subarray(named.indexOf(0) + 1));
    } else if (file.extras || isKnownTag(name)) {
      const text = decodeText(await file.readSpan(value, MAX_VALUE_BYTES));
      block.add(name, text);
      file.extras?.addText(name, text);
    }
  }
  return block;
}

/** The bytes from `start` up to the tags at the end of the file. */
export async function spanBeforeTrailers(file: AudioFile, start: number): Promise<Span[]> {
  return [{ start, end: (await findTrailers(file, start)).end }];
}

/** The tags at the end of the file, the most trusted first, and where the audio ends before them. */
export async function readTrailingTags(
  file: AudioFile,
  audioStart: number,
): Promise<{ tags: TagBlock[]; end: number }> {
  const { trailers, end } = await findTrailers(file, audioStart);
  const tags: TagBlock[] = [];
  for (const trailer of trailers.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind))) {
    if (trailer.kind === 'id3v2') tags.push(await readId3v2(file, trailer.start));
    if (trailer.kind === 'ape') tags.push(await readApe(file, trailer));
    if (trailer.kind === 'id3v1') tags.push(parseId3v1(await file.readSpan(trailer)));
  }
  return { tags, end };
}
