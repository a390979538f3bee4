import { ID3_HEADER_BYTES, toSyncSafe } from './id3v2-frames';
import { decodeItems } from './music-metadata';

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
