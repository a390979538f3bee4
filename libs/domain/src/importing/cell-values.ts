import { invalid } from '../errors';
import { MAX_RATING } from '../listening/listening-decisions';
import { fold } from '../text';
import { parseBoolean } from '../tracks/metadata';

// Each reader gives undefined for text that it cannot read.

const DECIMAL = String.raw`(\d{1,9}(?:[.,]\d+)?|[.,]\d+)`;
const BARE_NUMBER = new RegExp(`^${DECIMAL}$`);
const WITH_SCALE = new RegExp(`^${DECIMAL} ?(?:(%)|stars?|[★⭐]|(?:/|of|out of) ?(\\d{1,3}))$`);
const YES = /^(y|x|ja|oui|si|sim|wahr|vrai|loved?|liked?|starred|favou?rite|[✓✔♥❤★⭐*]\ufe0f?)$/;
const NO = /^(n?|nein|non|nao|falsch|faux|[☆♡])$/;
/** Seconds are seldom this many, and milliseconds seldom fewer. */
const LONGEST_IN_SECONDS = 20_000;

const decimal = (text = ''): number => Number(text.replace(',', '.'));

/** A whole number, perhaps with its thousands set apart, or with the zero decimals of a spreadsheet. */
export function readCount(text: string): number | undefined {
  if (/^\d{1,3}([,.'’\s]\d{3})+$/.test(text)) return Number(text.replace(/\D/g, ''));
  const [, digits] = /^\+?(\d{0,15}|\d{1,3}(?:[,.'’\s]\d{3}){1,4})(?:[.,]0{1,2})?$/.exec(text) ?? [];
  return digits === undefined ? undefined : Number(digits.replace(/\D/g, ''));
}

export function readYesOrNo(text: string): boolean | undefined {
  const word = fold(text).replace(/^([01])[.,]0+$/, '$1');
  return parseBoolean(word) ?? (YES.test(word) ? true : NO.test(word) ? false : undefined);
}

/** `3:45`, `1:02:03` or a number. */
export function readLengthMs(text: string, unit?: 'ms' | 'seconds'): number | undefined {
  if (/^\d{1,4}(:[0-5]\d){1,2}([.,]\d+)?$/.test(text))
    return Math.round(text.split(':').reduce((total, part) => total * 60 + decimal(part), 0) * 1000);
  const value =
    (unit === 'ms' ? readCount(text) : undefined) ?? (BARE_NUMBER.test(text) ? decimal(text) : undefined);
  if (value === undefined) return undefined;
  return Math.round((unit ? unit === 'ms' : value > LONGEST_IN_SECONDS) ? value : value * 1000);
}

/** Stars out of five, from `★★★½`, `4/5`, `80%`, or a bare number on the scale given. */
export function readRating(given: string, scale: number): number | undefined {
  const text = given.toLowerCase().replaceAll('\ufe0f', '');
  if (text === '' || text === 'unrated') return 0;
  const [, value, percent, outOf] = WITH_SCALE.exec(text) ?? BARE_NUMBER.exec(text) ?? [];
  const top = BARE_NUMBER.test(text) ? scale : percent ? 100 : Number(outOf ?? MAX_RATING);
  const [drawn, full = '', half] = /^([★⭐*]*)(½)?☆*$/.exec(text) ?? [];
  const stars = drawn ? full.length + (half ? 0.5 : 0) : (decimal(value ?? 'none') / top) * MAX_RATING;
  return stars <= MAX_RATING ? stars : undefined;
}

/** Works out from all of a library's ratings what their best is. */
export class RatingScale {
  private highest = { value: 0, where: '' };
  private hasFractions = false;
  private areTens = true;

  see(text: string, where: string): void {
    if (!BARE_NUMBER.test(text)) return;
    const value = decimal(text);
    if (value > this.highest.value) this.highest = { value, where };
    this.hasFractions ||= !Number.isInteger(value);
    this.areTens &&= value % 10 === 0;
  }

  /** Ratings out of ten cannot be told from a slip among ratings out of five, so a person must say. */
  top(): number {
    const { value, where } = this.highest;
    if (value <= 1 && this.hasFractions) return 1;
    if (value <= MAX_RATING) return MAX_RATING;
    if (value > 10 && value <= 100 && this.areTens) return 100;
    throw invalid(
      `${where} has the rating ${value}, so the scale is unclear. Say what the best rating is.`,
      'For example, add --rating-scale 10.',
    );
  }
}
