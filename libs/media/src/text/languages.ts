import iconv from 'iconv-lite';
import type { Spelling } from './spellings';

/**
 * Says in bits how surprising a text would be in one language. The readings of the same bytes in two code
 * pages can then be compared: one that is ten bits less surprising is a thousand times as likely.
 */
export type Language = (text: string) => number;

export const ASCII_BITS = 4.3;

const BITS = {
  accentedLetter: 7,
  nameLetter: 10,
  /** An accented letter that the language has only in foreign names. */
  borrowedLetter: 12,
  punctuation: 8,
  symbol: 14,
  impossible: 26,
  /** What no word has: two scripts, a capital after a small letter, a symbol among letters. */
  misspelling: 10,
  usualPair: -0.8,
  unusualPair: 2.5,
};

const PUNCTUATION = '‘’“”„«»–—…´¡¿°ºª№·©®™×½²\u00a0،؛؟־׳״';
const WIDE_PUNCTUATION = /[\u3000-\u301f\uff01-\uff5e・～☆★♪―×]/;

interface Character {
  small: string;
  isAscii: boolean;
  isLetter: boolean;
  isLatin: boolean;
  isCapital: boolean;
  hasCase: boolean;
}

const characters = new Map<string, Character>();

function describe(character: string): Character {
  const small = character === 'İ' ? 'i' : character.toLowerCase();
  return {
    small,
    isAscii: character < '\x80',
    isLetter: /[\p{L}\p{M}]/u.test(small) && !/[ºªµƒˆˇ]/.test(small),
    isLatin: /\p{sc=Latin}/u.test(small),
    isCapital: small !== character,
    hasCase: small !== small.toUpperCase(),
  };
}

function characterAt(text: string, at: number): Character {
  const character = text[at] ?? ' ';
  let known = characters.get(character);
  if (!known) characters.set(character, (known = describe(character)));
  return known;
}

/** How far a letter goes against the way that words are written in any language. */
function shapeBits(text: string, at: number): number {
  const [earlier, last, letter] = [
    characterAt(text, at - 2),
    characterAt(text, at - 1),
    characterAt(text, at),
  ];
  if (!last.isLetter) return letter.hasCase ? 1 : 0;
  if (last.isLatin !== letter.isLatin || (letter.isCapital && !last.isCapital)) return BITS.misspelling;
  if (letter.isCapital) return earlier.isLetter ? 0 : 3;
  return last.isCapital && earlier.isCapital ? 7 : 0;
}

function signBits(text: string, at: number): number {
  const sign = text.charAt(at);
  if (sign < '\x80') return /[@[\\\]^_`{|}~]/.test(sign) ? BITS.punctuation : ASCII_BITS;
  if (/[\x80-\x9f\ufffd\ue000-\uf8ff]/.test(sign)) return BITS.impossible;
  const [last, next] = [characterAt(text, at - 1), characterAt(text, at + 1)];
  const isInWord =
    last.isLetter && (next.isLetter || '¡¿'.includes(sign)) && !'’´–—…·־\u00a0\u00ad'.includes(sign);
  return (PUNCTUATION.includes(sign) ? BITS.punctuation : BITS.symbol) + (isInWord ? BITS.misspelling : 0);
}

function spelt(letterBits: (small: string) => number, pairs?: ReadonlySet<string>): Language {
  const inPair = ({ isLetter, small }: Character): string => (isLetter ? small : '_');
  return (text) => {
    let bits = 0;
    for (let at = 0; at < text.length; at++) {
      const [last, character, next] = [
        characterAt(text, at - 1),
        characterAt(text, at),
        characterAt(text, at + 1),
      ];
      if (!character.isLetter) bits += signBits(text, at);
      else bits += shapeBits(text, at) + (character.isAscii ? ASCII_BITS : letterBits(character.small));
      if (!pairs || character.isAscii || !character.isLetter) continue;
      const pairBits = (pair: string): number => (pairs.has(pair) ? BITS.usualPair : BITS.unusualPair);
      bits += pairBits(inPair(last) + character.small);
      if (next.isAscii || !next.isLetter) bits += pairBits(character.small + inPair(next));
    }
    return bits;
  };
}

function pairsOf({ pairs }: Spelling): Set<string> {
  return new Set(
    pairs.split(' ').flatMap(([first, ...followers]) => followers.map((next) => `${first}${next}`)),
  );
}

/** A language in Latin letters, of which a few have accents. */
export function latin(spelling: Spelling): Language {
  return spelt((small) => {
    const rank = small === 'i' ? 0 : spelling.letters.indexOf(small);
    return rank < 0 ? BITS.borrowedLetter : BITS.accentedLetter + rank / 4;
  }, pairsOf(spelling));
}

/** Names from anywhere in the West, and accents that are there for their looks. */
export const westernNames: Language = spelt((small) =>
  /[ðþýõÿœšž]/.test(small) ? BITS.borrowedLetter + 2 : BITS.nameLetter,
);

/** A language with an alphabet of its own. Its letters' shares follow from their ranks, by Gusein-Zade's law. */
export function alphabet(spelling: Spelling): Language {
  const { length } = spelling.letters;
  const bits = new Map(
    [...spelling.letters].map((letter, rank) => [
      letter,
      -Math.log2(Math.log((length + 1) / (rank + 1)) / length),
    ]),
  );
  return spelt((small) => bits.get(small) ?? BITS.symbol, pairsOf(spelling));
}

const asciiOnly = spelt(() => 0);

interface WideScript {
  encoding: string;
  /** The first and last code of the characters that its standard sets apart as being in daily use. */
  daily: readonly [number, number];
  /** A few hundred characters, which make up most of any text. */
  frequent: string;
  frequentBits: number;
  /** Whether its words have spaces between them. */
  isSpaced?: boolean;
  hasKana?: boolean;
}

/** Chinese, Japanese or Korean, where a character takes two bytes. */
export function wide({ encoding, daily, frequent, frequentBits, isSpaced, hasKana }: WideScript): Language {
  const bitsOf = (character: string): number => {
    if (hasKana && /[ぁ-んァ-ヶー々]/.test(character)) return 6.5;
    if (frequent.includes(character)) return frequentBits;
    if (WIDE_PUNCTUATION.test(character) || PUNCTUATION.includes(character)) return 11;
    if (/[\uff61-\uff9f]/.test(character)) return 11;
    if (/[\ufffd\ue000-\uf8ff]/.test(character)) return BITS.impossible + BITS.misspelling;
    const bytes = iconv.encode(character, encoding);
    const code = bytes.length === 2 ? bytes.readUInt16BE() : 0;
    const isExtension = daily[0] >= 0xb000 && (code & 0xff) < 0xa1;
    return code >= daily[0] && code <= daily[1] && !isExtension ? 13.5 : 20;
  };
  return (text) => {
    let bits = asciiOnly(text.replace(/[^\0-\x7f]/g, ' '));
    for (const { 0: character, index } of text.matchAll(/[^\0-\x7f]/g)) {
      const around = text.charAt(index - 1) + text.charAt(index + 1);
      bits += bitsOf(character) - ASCII_BITS;
      if (/[a-z]/i.test(around)) bits += 5;
      if (!isSpaced && around.startsWith(' ')) bits += 1;
    }
    return bits;
  };
}

/** Whatever people write, for bytes that are UTF-8: few other texts pass as that. */
export const anyLanguage: Language = (text) => {
  const usual = /[\xa0-\u017f\u0218-\u021b\u0386-\u045f\u05d0-\u064a\u0e01-\ud7ff\uff01-\uff9f]/;
  const ascii = asciiOnly(text.replace(/[^\0-\x7f]/g, ' '));
  const others = text.match(/[^\0-\x7f]/g) ?? [];
  return others.reduce((bits, other) => bits + (usual.test(other) ? 1 : BITS.impossible), ascii);
};
