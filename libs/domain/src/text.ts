const ASCII = /^[ -~]*$/;
const NEEDS_MORE_THAN_CASE = /[^ -~]| {2}/;
const LONE_SURROGATE = /\p{Surrogate}/gu;
const LIST_SEPARATOR = '; ';
const [MOST_KEPT, LONGEST_KEPT] = [512, 200];

/** Letters and marks that Unicode does not decompose, but that people type plainly. */
const PLAIN_SPELLING: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ł: 'l',
  ı: 'i',
  ς: 'σ',
  '‘': "'",
  '’': "'",
  '“': '"',
  '”': '"',
  '‐': '-',
  '–': '-',
  '—': '-',
};
const HAS_PLAIN_SPELLING = new RegExp(`[${Object.keys(PLAIN_SPELLING).join('')}]`, 'gu');

/** Text for matching: without case, accents or typographic punctuation, and with single spaces. */
export function fold(text: string): string {
  if (!NEEDS_MORE_THAN_CASE.test(text)) return text.toLowerCase().trim();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(HAS_PLAIN_SPELLING, (letter) => PLAIN_SPELLING[letter] ?? letter)
    .normalize('NFC')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Text that both databases and a cell can hold, or null when it is blank. */
export function cleanText(text: string): string | null {
  const storable = ASCII.test(text)
    ? text
    : text.replaceAll('\0', '').replace(LONE_SURROGATE, '\uFFFD').replace(/\r\n?/g, '\n').normalize('NFC');
  return storable.trim() || null;
}

export function joinList(values: readonly string[]): string {
  return values.join(LIST_SEPARATOR);
}

/** Only a semicolon and a space separate names: `AC/DC` and `Earth, Wind & Fire` stay whole. */
export function splitList(text: string | null): string[] {
  if (text === null) return [];
  if (!text.includes(LIST_SEPARATOR)) return text.trim() ? [text.trim()] : [];
  return text
    .split(LIST_SEPARATOR)
    .map((part) => part.trim())
    .filter((part) => part !== '');
}

const SORT_KEY_LENGTH = 100;

/** Orders as a listener would when compared by code point: folded, and with 2 before 10. */
export const sortKey = memoized((text: string): string => {
  return withPaddedNumbers(fold(text)).slice(0, SORT_KEY_LENGTH).replace(LONE_SURROGATE, '');
});

/** Orders paths folder by folder, each as `sortKey` would, however long they are. */
export function pathSortKey(path: string): string {
  return withPaddedNumbers(fold(path)).replaceAll('/', '\u0001');
}

function withPaddedNumbers(text: string): string {
  return text.replace(/\d+/g, (digits) => digits.padStart(6, '0'));
}

const SIZE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

export function sizeText(bytes: number): string {
  const step = Math.min(Math.floor((String(bytes).length - 1) / 3), SIZE_UNITS.length - 1);
  return `${(bytes / 1000 ** step).toFixed(step === 0 ? 0 : 1)} ${SIZE_UNITS[step]}`;
}

const LONGEST_QUOTE = 80;

/** As a clock shows it: `3:07` or `1:02:03`. */
export function formatClock(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  const two = (value: number): string => String(value % 60).padStart(2, '0');
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes}:${two(seconds)}`
    : `${Math.floor(minutes / 60)}:${two(minutes)}:${two(seconds)}`;
}

/** Regular plurals only. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

export function quoted(text: string): string {
  const characters = [...text];
  return `“${characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join('')}…` : text}”`;
}

export function fieldLabel(field: string): string {
  return field === 'durationMs'
    ? 'length'
    : field.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

/** Remembers recent answers of a pure function. The tracks of an album ask about the same names, many times each. */
export function memoized<T>(work: (text: string) => T): (text: string) => T {
  let answers = new Map<string, T>();
  return (text) => {
    const known = answers.get(text);
    if (known !== undefined) return known;
    const answer = work(text);
    if (answers.size === MOST_KEPT) answers = new Map();
    if (text.length <= LONGEST_KEPT) answers.set(text, answer);
    return answer;
  };
}

/** A parsed XML element, as the pure rules of a format see it. */
export interface XmlElement {
  name: string;
  attributes: Readonly<Record<string, string>>;
  children: XmlElement[];
  /** Its own text and CDATA, without that of its children. */
  text: string;
}
