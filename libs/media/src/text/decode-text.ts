import { isAscii, isUtf8 } from 'node:buffer';
import { invalid } from '@ledgerline/domain';
import iconv from 'iconv-lite';

/** How many of a file's first bytes are enough to tell its marks and its declaration. */
export const TEXT_HEAD_BYTES = 1024;

const SLICE_CHARS = 65_536;
const MARKS: readonly (readonly [hex: string, encoding: string])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
const WESTERN = /^(iso[-_]?8859[-_]?1|latin-?1|(windows|cp)-?1252)$/i;
/** Labels that say nothing about bytes that are not UTF-8. */
const UNICODE_OR_ASCII = /^(utf|ucs|unicode|(us-)?ascii)/i;
/** Seen as Latin-1: the UTF-8 of accented letters and of typographic punctuation. */
const UTF8_AS_LATIN1 = /[\xc2-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]/;
/** Bytes that Windows-1252 lacks, or more accented letters in a row than even a German or Nordic word has. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|(?![äöüßåæøéÄÖÜÅÆØÉ]{4})[\xc0-\xff]{4}/;

export interface TextDecoding {
  write: (bytes: Uint8Array) => string;
  end: () => string;
}

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Avoids a list of the matches, which for a file of blank lines would take many times its size. */
function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1))
    if (text[at + 1] !== '\n') count++;
  return count;
}

/** A slice at a time, since `replace` too lists its matches. No slice ends inside a line's ending. */
function withPlainLineEnds(text: string): string {
  if (!text.includes('\r')) return text;
  const slices: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = start + SLICE_CHARS;
    end += text.slice(end, end + 2).indexOf('\n') + 1;
    slices.push(
      text
        .slice(start, end)
        .split(/\r{0,2}\n|\r/)
        .join('\n'),
    );
  }
  return slices.join('');
}

/** The encoding that a mark names, or that the zero bytes of unmarked UTF-16 give away. */
function evidentEncoding(head: Buffer): string | null {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  let even = 0;
  let odd = 0;
  for (let index = 0; index + 1 < Math.min(head.length, TEXT_HEAD_BYTES); index += 2) {
    if (head[index] === 0 && head[index + 1] !== 0) even++;
    if (head[index] !== 0 && head[index + 1] === 0) odd++;
  }
  if (Math.max(even, odd) < 2) return null;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decodingOf(encoding: string): TextDecoding {
  const decoder = iconv.getDecoder(WESTERN.test(encoding) ? 'windows-1252' : encoding);
  return { write: (bytes) => decoder.write(asBuffer(bytes)), end: () => decoder.end() ?? '' };
}

/** The length of `bytes` without a UTF-8 character that the next chunk may finish. */
function wholeLength(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return bytes.length - back;
  }
  return bytes.length;
}

/** Reads UTF-8 if the first bytes beyond ASCII are that, and else the declared code page or Windows-1252. */
function detectingDecoding(codePage: string | null): TextDecoding {
  const legacy = decodingOf(codePage ?? 'windows-1252');
  let found: 'ascii' | 'utf-8' | 'legacy' = 'ascii';
  let held: Buffer = Buffer.alloc(0);
  let line = 1;
  let lastLetters = '';

  function refuse(before: string, cause: string): never {
    throw invalid(
      `Line ${line + countLineEnds(before)} ${cause}; save it as UTF-8, or name its encoding.`,
      'For example, add --encoding windows-1251.',
    );
  }

  function checkWestern(chunk: string): void {
    const latin1 = lastLetters + chunk;
    lastLetters = latin1.slice(-3).replace(/[\r\n]/g, ' ');
    const mixed = latin1.search(UTF8_AS_LATIN1);
    if (mixed >= 0) refuse(latin1.slice(0, mixed), 'is UTF-8, but other parts of the file are not');
    const foreign = latin1.search(NOT_WESTERN);
    if (foreign >= 0)
      refuse(latin1.slice(0, foreign), 'is in an encoding that is neither UTF-8 nor Windows-1252');
  }

  function decode(bytes: Buffer): string {
    if (found === 'ascii' && !isAscii(bytes)) found = isUtf8(bytes) ? 'utf-8' : 'legacy';
    if (found === 'legacy' && codePage === null) checkWestern(bytes.toString('latin1'));
    const text = found === 'legacy' ? legacy.write(bytes) : bytes.toString('utf8');
    if (found === 'utf-8' && !isUtf8(bytes)) {
      refuse(text.slice(0, text.indexOf('\uFFFD')), 'is cut off or is not UTF-8, as the text before it is');
    }
    line += countLineEnds(text);
    return text;
  }

  return {
    write(chunk) {
      const bytes = Buffer.concat([held, chunk]);
      held = bytes.subarray(wholeLength(bytes));
      return decode(bytes.subarray(0, bytes.length - held.length));
    },
    end: () => decode(held) + legacy.end(),
  };
}

/**
 * Chooses how to decode a file from its first bytes. A mark comes first, then the encoding that a person
 * named. What the file `declared` counts only for bytes that are not UTF-8, as editors leave it stale.
 */
export function startDecoding(head: Uint8Array, encoding?: string, declared?: string): TextDecoding {
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw invalid(`There is no encoding "${String(encoding)}"; try utf-8 or windows-1252.`);
  }
  const known = evidentEncoding(asBuffer(head)) ?? encoding;
  if (known !== undefined) return decodingOf(known);
  const usable = declared !== undefined && !UNICODE_OR_ASCII.test(declared) && iconv.encodingExists(declared);
  return detectingDecoding(usable ? declared : null);
}

/** A whole text file, without its mark and with `\n` ending its lines. */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  const decoding = startDecoding(bytes, encoding);
  return withPlainLineEnds((decoding.write(bytes) + decoding.end()).replace(/^\uFEFF+/, ''));
}

/** The start of a file, decoded well enough to read the ASCII that tells its format. */
export function peekText(head: Uint8Array): string {
  return decodingOf(evidentEncoding(asBuffer(head)) ?? 'windows-1252').write(head);
}
