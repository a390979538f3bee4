import { distance } from 'fastest-levenshtein';
import { memoized } from '../text';
import { bareSpelling } from './words';

export const NAME_KINDS = ['artist', 'album', 'title'] as const;

export interface NearName {
  kind: (typeof NAME_KINDS)[number];
  name: string;
}

const MOST_NEAR_NAMES = 5;
const ARTICLES = ['the', 'a', 'an', 'and'];

const sorted = (word: string): string => [...word].sort().join('');

/** How many slips of the fingers lie between two words, or infinity for more than a word of that length forgives. */
function slipsBetween(typed: string, word: string): number {
  const forgiven = typed.length < 4 ? 0 : typed.length < 7 ? 1 : 2;
  if (Math.abs(typed.length - word.length) > forgiven) return Infinity;
  const edits = distance(typed, word);
  // Two letters the wrong way round are one slip.
  const slips = edits === 2 && sorted(typed) === sorted(word) ? 1 : edits;
  return slips <= forgiven ? slips : Infinity;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

/** The names that someone may have meant by words that found nothing, the likeliest first. Earlier names win a tie. */
export function nearNames(words: readonly string[], names: readonly NearName[]): NearName[] {
  const typed = bareSpelling(words.join(' ')).split(' ');
  const slipsFrom = typed.map((one) => memoized((word: string) => slipsBetween(one, word)));

  function remoteness(bare: string): number {
    const own = bare.split(' ');
    const telling = own.filter((word) => !ARTICLES.includes(word));
    const asOneWord = Math.min(...[own, telling].map((some) => slipsBetween(typed.join(''), some.join(''))));
    // Every typed word is in the name, which may have more. Or the whole name is among the typed words.
    const inName = sum(slipsFrom.map((slips) => Math.min(...own.map(slips))));
    const inTyped = sum(telling.map((word) => Math.min(...slipsFrom.map((slips) => slips(word)))));
    const spare = Math.abs(telling.length - typed.length) / 10;
    return Math.min(asOneWord, inName + spare, inTyped > 0 ? inTyped + 2 + spare : Infinity);
  }

  const found = new Map<string, { name: NearName; remoteness: number }>();
  for (const name of names) {
    const bare = bareSpelling(name.name);
    const far = bare === '' || found.has(bare) ? Infinity : remoteness(bare);
    if (far < Infinity) found.set(bare, { name, remoteness: far });
  }
  return [...found.values()]
    .sort((a, b) => a.remoteness - b.remoteness)
    .slice(0, MOST_NEAR_NAMES)
    .map(({ name }) => name);
}
