import type * as MusicMetadata from 'music-metadata';
import { OutsideFailure } from '../reading/audio-file';
import { ID3_HEADER_BYTES, toSyncSafe } from './id3v2-frames';

export interface DecodedItem {
  id: string;
  value: unknown;
}

let loading: Promise<typeof MusicMetadata> | undefined;

/**
 * Parses bytes in memory with the parser for `extension`, or gives null when it throws. The library gets
 * excerpts, never the file: it would fetch every cover and every tail, and hide a failed read.
 */
export async function parseExcerpt(
  bytes: Buffer,
  extension: string,
  options: MusicMetadata.IOptions = {},
): Promise<MusicMetadata.IAudioMetadata | null> {
  loading ??= import('music-metadata').catch((cause: unknown) => {
    throw new OutsideFailure('The tag reader could not be loaded', { cause });
  });
  const { parseBuffer } = await loading;
  return parseBuffer(bytes, { path: extension }, { skipPostHeaders: true, ...options }).catch(() => null);
}

/** Decodes the items of a tag, which `wrap` puts in their envelope. A damaged item costs only itself. */
export async function decodeItems(
  items: Buffer[],
  extension: string,
  wrap: (items: Buffer[]) => Buffer,
): Promise<DecodedItem[]> {
  if (items.length === 0) return [];
  const parsed = await parseExcerpt(wrap(items), extension);
  if (parsed) return Object.values(parsed.native).flat();
  if (items.length === 1) return [];
  const half = items.length >> 1;
  return [
    ...(await decodeItems(items.slice(0, half), extension, wrap)),
    ...(await decodeItems(items.slice(half), extension, wrap)),
  ];
}

const NUMBERED_GENRES = 192;
export const NO_GENRE = 255;
const CODED = /^((?:\((?:\d{1,3}|RX|CR)\))+)(.*)$|^(\d{1,3})$/s;
const LETTER_CODES: Readonly<Record<string, string>> = { RX: 'Remix', CR: 'Cover' };
/** The parser wants audio after a tag, and an empty FLAC stream is the quickest for it to read. */
const EMPTY_STREAM = Buffer.from('fLaC\x81\0\0\0', 'latin1');

let numbered: Promise<string[]> | undefined;

/** music-metadata does not export its list of ID3v1 genres, but decodes a tag that names them all. */
async function loadNumbered(): Promise<string[]> {
  const body = Buffer.from(Array.from({ length: NUMBERED_GENRES }, (_, number) => `\0${number}`).join(''));
  const envelope = Buffer.from('ID3\x04\0\0sizeTCONsize\0\0', 'latin1');
  envelope.writeUInt32BE(toSyncSafe(ID3_HEADER_BYTES + body.length), 6);
  envelope.writeUInt32BE(toSyncSafe(body.length), 14);
  const items = await decodeItems([body], '.flac', () => Buffer.concat([envelope, body, EMPTY_STREAM]));
  return items.map(({ value }) => String(value));
}

/** The number that ID3v1 has for a genre. */
export async function genreNumber(name: string): Promise<number> {
  const names = await (numbered ??= loadNumbered());
  const number = names.findIndex((known) => known.toLowerCase() === name.toLowerCase());
  return number < 0 ? NO_GENRE : number;
}

/** Spells out `17`, `(17)`, `(17)Rock` and `(51)(39)`. Any other text is a genre as it stands. */
export async function genreNames(text: string): Promise<string[]> {
  const [match, codes, refinement, bare] = CODED.exec(text) ?? [];
  if (!match) return [text];
  const names = await (numbered ??= loadNumbered());
  if (bare) return Number(bare) === NO_GENRE ? [] : [names[Number(bare)] ?? bare];
  const spelt = (codes?.match(/\w+/g) ?? []).flatMap(
    (code) => LETTER_CODES[code] ?? names[Number(code)] ?? [],
  );
  // Text after the codes says more exactly what the last one means.
  return refinement?.trim() ? [...spelt.slice(0, -1), refinement.replace(/^\(\(/, '(')] : spelt;
}
