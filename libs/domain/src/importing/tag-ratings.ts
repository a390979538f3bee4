import { MAX_RATING } from '../listening/listening-decisions';
import { NO_USE, type ImportedUse } from './imported-song';

/** The bytes that MusicBee and MediaMonkey write for half stars. */
const HALF_STARS = [13, 54, 118, 186, 242];
/** The highest byte of one to four stars, as Windows reads them. */
const STAR_LIMITS = [31, 95, 159, 223];

function starsOfPopularity(byte: number): number {
  if (HALF_STARS.includes(byte)) return HALF_STARS.indexOf(byte) + 0.5;
  return 1 + STAR_LIMITS.filter((limit) => byte > limit).length;
}

const starsOfFraction = (value: number): number => value * MAX_RATING;

/** Players write `RATING` as a fraction, as stars, out of 10 or out of 100. */
function starsOfAnyScale(value: number): number {
  if (value < 1 && value !== 0.5) return starsOfFraction(value);
  return value <= MAX_RATING ? value : value < 10 ? value / 2 : value / 20;
}

/** By plain name, the one with the plainest scale first. */
const RATING_TAGS: readonly (readonly [string, (value: number) => number])[] = [
  ['FMPSRATING', starsOfFraction],
  ['RATING:', starsOfFraction],
  ['POPM', starsOfPopularity],
  ['SHAREDUSERRATING', (value) => 1 + Math.round(value / 25)],
  ['RATE', (value) => value / 20],
  ['RATING', starsOfAnyScale],
];
const COUNT_TAGS = ['FMPSPLAYCOUNT', 'PLAYCOUNT:', 'PLAYCOUNT'];

export function useInTags(tags: ReadonlyMap<string, string>): ImportedUse {
  const valueOf = (name: string): number => Number(tags.get(name)?.replace(',', '.')) || 0;
  const ratings = RATING_TAGS.flatMap(([name, starsOf]) => (valueOf(name) > 0 ? starsOf(valueOf(name)) : []));
  return {
    ...NO_USE,
    rating: ratings.find((stars) => stars <= MAX_RATING) ?? null,
    playCount: Math.floor(Math.max(0, ...COUNT_TAGS.map(valueOf))),
  };
}
