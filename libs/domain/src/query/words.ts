import { unique } from '../collections';
import { fold } from '../text';
import type { TextField } from '../tracks/metadata';
import { valueOf, type TrackState } from '../tracks/track';
import { TRACK_FIELDS } from '../tracks/track-fields';
import { foldAsRhythmbox } from './conditions';
import { WORD_FIELDS } from './fields';
import type { Condition } from './query';

// A plain word is looked for in several spellings, among several spellings of each name.

const ONLY_LETTERS = /^[a-z0-9 ]*$/;
const AMPERSAND = /&|(?<= )(\+|'?n'?)(?= )|(?<=\p{L})'n'(?=\p{L})/gu;
/** `#` and `%` are kept, as in "C#" and "100%". */
const PUNCTUATION = /(?![#%])[\p{P}`´ʼ]/gu;
const APOSTROPHE = /['`´ʼ]/g;
const SHORTEST_SPELLING = 2;

const tidied = (text: string): string => text.replace(/ +/g, ' ').trim();

/** Folded, with `&` spelt out and without punctuation: "AC/DC" is `acdc`. */
export function bareSpelling(text: string): string {
  // Folding would turn an acute accent that stands for an apostrophe into a space.
  return tidied(fold(text.replaceAll('´', "'")).replace(AMPERSAND, ' and ').replace(PUNCTUATION, ''));
}

/** The folded text first, and then without its punctuation, and with spaces for it. */
function spellingsOf(text: string): string[] {
  const folded = fold(text);
  if (ONLY_LETTERS.test(folded) && !folded.includes(' n ')) return [folded];
  const spaced = folded.replace(AMPERSAND, ' and ').replace(APOSTROPHE, '').replace(PUNCTUATION, ' ');
  return unique([folded, bareSpelling(text), tidied(spaced)]);
}

/** A name that holds any of these matches. What is nearly all punctuation is looked for only as it is. */
export function typedSpellings(text: string): string[] {
  const [folded = '', ...others] = spellingsOf(text);
  const joined = bareSpelling(text).replaceAll(' ', '');
  return unique([folded, ...[...others, joined].filter((one) => [...one].length >= SHORTEST_SPELLING)]);
}

/**
 * All the spellings of some names, for typed words to be looked for in. Each has a line of its own and spaces
 * around it, so that a whole name, a whole word and a word's start are all found as parts of the text.
 */
export function searchableText(names: readonly (string | null | undefined)[]): string {
  const spellings = names.flatMap((name) => (name ? [...spellingsOf(name), foldAsRhythmbox(name)] : []));
  return `\n ${unique(spellings).join(' \n ')} \n`;
}

const SEARCHED_FIELDS = WORD_FIELDS.flatMap((field): TextField[] => {
  const { sortName }: { type: 'text'; sortName?: TextField } = TRACK_FIELDS[field];
  return sortName ? [field, sortName] : [field];
}).concat('work', 'conductor');

/** What a plain word is looked for in. */
export function searchedNamesOf(track: TrackState): (string | null)[] {
  return SEARCHED_FIELDS.map((field) => valueOf(track, field));
}

export function holdsWord(searchable: string, word: string): boolean {
  return typedSpellings(word).some((spelling) => searchable.includes(spelling));
}

/** The plain words that every match must hold. */
export function wordsIn(condition: Condition): string[] {
  if (condition.kind === 'all') return condition.of.flatMap(wordsIn);
  return condition.kind === 'word' ? [condition.text] : [];
}

/** Empty unless the condition is nothing but plain words. */
export function onlyWordsIn(condition: Condition): string[] {
  const isPlain = (part: Condition): boolean =>
    part.kind === 'all' ? part.of.every(isPlain) : part.kind === 'word';
  return isPlain(condition) ? wordsIn(condition) : [];
}
