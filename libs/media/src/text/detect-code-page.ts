import { isUtf8 } from 'node:buffer';
import { memoized } from '@ledgerline/domain';
import iconv from 'iconv-lite';
import { CODE_PAGES, WESTERN, type CodePage } from './code-pages';
import { ASCII_BITS } from './languages';

export interface DetectedCodePage {
  /** As iconv-lite names it, and so as `decodeText` takes it. */
  encoding: string;
  /** False for the likeliest of several readings, which a person should confirm. */
  isCertain: boolean;
}

export interface RepairedText extends DetectedCodePage {
  text: string;
}

/** In bits, how much likelier a reading must be than Western to be proposed, and than any other to be certain. */
const LEAD = { proposed: 6, certain: 12, certainOverWestern: 20, certainInLatinLetters: 36 };
/** A text goes with the code page of those around it, unless another reading is this much likelier. */
const BENEFIT_OF_DOUBT = 12;
/** The most that one Western text counts against the code page of those around it. */
const WESTERN_GUEST_BITS = 3;
const MOST_BITS_IN_A_LETTER = 5.9;
const MOST_BITS_IN_A_CHARACTER = 14;
const JUDGED_BYTES = 200;
const JUDGED_LINES = 300;

const WESTERN_BYTES = new Map(
  [
    ...iconv.decode(Buffer.from(Array.from({ length: 32 }, (_, index) => 0x80 + index)), WESTERN.encoding),
  ].map((character, index) => [character, String.fromCharCode(0x80 + index)]),
);
WESTERN_BYTES.delete('\ufffd');
/** Lone accented letters are no two-byte text, and trying them as such would load large tables. */
const MAY_BE_WIDE = /[\x80-\xff]{2}|[\x81-\x91\x93-\xc6]/;

interface Reading {
  text: string;
  /** In each language of the code page. */
  bits: number[];
  least: number;
}

/** A text, as each code page reads its bytes. */
interface Sample {
  original: string;
  bytes: Buffer;
  readings: Map<CodePage, Reading>;
  least: number;
}

/** The bytes that were read as Latin-1 or Windows-1252. Null for plain ASCII, and for text from elsewhere. */
function bytesBehind(text: string): Buffer | null {
  if (!/[^\0-\x7f]/.test(text)) return null;
  const latin1 = text.replace(/[^\0-\xff]/g, (character) => WESTERN_BYTES.get(character) ?? character);
  return /[^\0-\xff]/.test(latin1) ? null : Buffer.from(latin1, 'latin1');
}

/** Accents that every Latin code page has in the same place, and apostrophes, among plain letters. */
const PLAINLY_WESTERN = /(?<=[a-z])[áéíóúäöüßçâîôë]{1,2}|[áéíóúäöüçâîô](?=[a-z])|(?<=[a-z])’(?=[a-z])/gi;

/** A quick test, which most Western text fails. */
export function mayBeGarbled(text: string): boolean {
  return /[^\0-\x7f]/.test(text) && bytesBehind(text.replace(PLAINLY_WESTERN, '')) !== null;
}

export function codePageTitle(encoding: string): string {
  const title = CODE_PAGES.find((page) => page.encoding === encoding)?.title;
  return title === undefined || encoding === 'utf-8' ? encoding.toUpperCase() : `${title} (${encoding})`;
}

/** A field of fixed length, as in ID3v1, may end in half a character. */
function decode(bytes: Buffer, { encoding, kind }: CodePage): string {
  const text = iconv.decode(bytes, encoding);
  return kind === 'wide' ? text.replace(/(?<=[^\0-\x7f]{4})\ufffd$/, '') : text;
}

function sampleOf(original: string, bytes: Buffer): Sample {
  const start = Math.max(0, bytes.findIndex((byte) => byte >= 0x80) - JUDGED_BYTES / 4);
  const judged = bytes.subarray(start, start + JUDGED_BYTES);
  const mayBeWide = MAY_BE_WIDE.test(judged.toString('latin1'));
  const readings = new Map<CodePage, Reading>();
  for (const page of [WESTERN, ...CODE_PAGES]) {
    const text = page.kind === 'wide' && !mayBeWide ? '\ufffd'.repeat(judged.length) : decode(judged, page);
    const bits =
      text.includes('\ufffd') && page !== WESTERN ? [] : page.languages.map((language) => language(text));
    readings.set(page, { text, bits, least: Math.min(...bits) });
  }
  return { original, bytes, readings, least: Math.min(...[...readings.values()].map(({ least }) => least)) };
}

const readingOf = (sample: Sample, page: CodePage): Reading =>
  sample.readings.get(page) ?? { text: '', bits: [], least: Infinity };

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

/** Western texts may each be in another language, as on a compilation. The others must share one. */
function bitsIn(page: CodePage, samples: readonly Sample[]): number {
  if (page === WESTERN) return sum(samples.map((sample) => readingOf(sample, page).least));
  const inLanguage = (sample: Sample, index: number): number =>
    Math.min(
      readingOf(sample, page).bits[index] ?? Infinity,
      readingOf(sample, WESTERN).least + WESTERN_GUEST_BITS,
    );
  const totals = page.languages.map((_, index) => sum(samples.map((sample) => inLanguage(sample, index))));
  return page.rarity + Math.min(...totals);
}

const leadOverWestern = (sample: Sample, page: CodePage): number =>
  readingOf(sample, WESTERN).least - readingOf(sample, page).least;

/** The texts that a code page reads about as well as any other does. */
function suitedTo(page: CodePage, samples: readonly Sample[]): Sample[] {
  return samples.filter((sample) => {
    const { least } = readingOf(sample, page);
    // Among Latin code pages, the texts that read better as Western stay in, to count against the other.
    const isInDoubt = page.kind === 'latin' || leadOverWestern(sample, page) > 0;
    return isInDoubt && least < Infinity && least <= sample.least + BENEFIT_OF_DOUBT;
  });
}

/** A row of accented letters is no Western word, but that alone does not make it a word of another alphabet. */
function readsAsWords(page: CodePage, samples: readonly Sample[]): boolean {
  if (page.kind !== 'alphabet') return true;
  const text = samples.map((sample) => readingOf(sample, page).text).join('');
  const ascii = text.replace(/[^\0-\x7f]/g, '').length;
  const bits = bitsIn(page, samples) - page.rarity - ascii * ASCII_BITS;
  return bits / (text.length - ascii) <= MOST_BITS_IN_A_LETTER;
}

interface Finding {
  page: CodePage;
  samples: Sample[];
  isCertain: boolean;
}

/** The code page that explains most of what is odd in the texts, with the texts that are in it. */
function likeliestCodePage(all: readonly Sample[]): Finding | null {
  const [best] = CODE_PAGES.map((page) => {
    const samples = suitedTo(page, all);
    // A lone letter of another alphabet, such as "я", goes with the words around it, but proves nothing.
    const isShown =
      page.kind !== 'alphabet' || samples.some(({ original }) => /[^\0-\x7f]{2}/.test(original));
    return { page, samples, lead: isShown ? bitsIn(WESTERN, samples) - bitsIn(page, samples) : 0 };
  }).sort((a, b) => b.lead - a.lead);
  if (!best || best.lead < LEAD.proposed) return null;
  const { page, samples, lead } = best;
  const bits = bitsIn(page, samples);
  const isRival = (other: CodePage): boolean =>
    bitsIn(other, samples) < bits + LEAD.certain &&
    samples.some((sample) => readingOf(sample, other).text !== readingOf(sample, page).text);
  const needed = page.kind === 'latin' ? LEAD.certainInLatinLetters : LEAD.certainOverWestern;
  return {
    page,
    samples,
    isCertain: lead >= needed && readsAsWords(page, samples) && !CODE_PAGES.some(isRival),
  };
}

const knownSampleOf = memoized((text: string): Sample | null => {
  const bytes = bytesBehind(text);
  return bytes && sampleOf(text, bytes);
});

function samplesOf(texts: Iterable<string>): Sample[] {
  const distinct = [...new Set(texts)].filter((text) => /[^\0-\x7f]/.test(text));
  return distinct.some(mayBeGarbled) ? distinct.flatMap((text) => knownSampleOf(text) ?? []) : [];
}

/** One in thirty Chinese words of two characters passes for UTF-8, and reads as a jumble of several scripts. */
function takenForUtf8(text: string, { encoding, languages }: CodePage): string | null {
  const isJumble =
    /^[^\u0080-\u017f\u0800-\uffff]+$/.test(text) &&
    /[^\0-\x7f]/.test(text) &&
    !/[a-z][^\0-\x7f]|[^\0-\x7f][a-z]|^[\0-\x7f\u0401-\u045f]+$|^[\0-\x7f\u0386-\u03ce]+$/i.test(text);
  const reading = isJumble ? iconv.decode(Buffer.from(text), encoding) : '';
  const isLikely = languages.some(
    (language) => language(reading) <= MOST_BITS_IN_A_CHARACTER * reading.length,
  );
  return isJumble && isLikely ? reading : null;
}

/**
 * The old code page of a file's bytes, or of texts that were read as Latin-1 or Windows-1252. Null for ASCII,
 * for bytes that are UTF-8, and for Western text. Of a file, the first 300 lines beyond ASCII are judged.
 */
export function detectCodePage(input: Uint8Array | readonly string[]): DetectedCodePage | null {
  if (input instanceof Uint8Array && isUtf8(input)) return null;
  const found = likeliestCodePage(samplesOf(input instanceof Uint8Array ? linesBeyondAscii(input) : input));
  return found && { encoding: found.page.encoding, isCertain: found.isCertain };
}

/** Cells count as lines. Their separators are never the second byte of a character. */
function linesBeyondAscii(bytes: Uint8Array): Set<string> {
  const lines = new Set<string>();
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  for (const [line] of text.matchAll(/[^\r\n\t",;]+/g)) {
    if (/[\x80-\xff]/.test(line) && lines.add(line).size === JUDGED_LINES) break;
  }
  return lines;
}

/**
 * The right reading of those texts that are in an old code page but were read as Western, by the garbled
 * text. Give it texts that belong together, such as a folder's tags: one short text proves little. They may be
 * in several code pages, and Western text among them is left out.
 */
export function repairTexts(texts: readonly string[]): Map<string, RepairedText> {
  const repairs = new Map<string, RepairedText>();
  let left = samplesOf(texts);
  for (let found; (found = likeliestCodePage(left));) {
    const { page, samples, isCertain } = found;
    for (const sample of samples) {
      const [text, lead] = [decode(sample.bytes, page), leadOverWestern(sample, page)];
      if (
        text === sample.original ||
        text.includes('\ufffd') ||
        lead < (page.kind === 'latin' ? -WESTERN_GUEST_BITS : 0)
      )
        continue;
      // What could as well be Western is never changed without asking, whatever lies around it.
      const isOdd = lead >= LEAD.proposed && readingOf(sample, page).least <= sample.least + 2;
      repairs.set(sample.original, { text, encoding: page.encoding, isCertain: isCertain && isOdd });
    }
    for (const garbled of isCertain && page.kind === 'wide' ? texts : []) {
      const text = takenForUtf8(garbled, page);
      if (text !== null && text !== garbled)
        repairs.set(garbled, { text, encoding: page.encoding, isCertain: false });
    }
    const settled = new Set(samples);
    left = left.filter((sample) => !settled.has(sample));
  }
  return repairs;
}
