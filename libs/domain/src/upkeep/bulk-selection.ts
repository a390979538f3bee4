import { invalid } from '../errors';
import type { Condition, Selection } from '../query/query';
import { fold } from '../text';

/** Whether a query matches everything, as when a script built it from an unset variable. */
export function selectsEverything({ condition, limit }: Selection): boolean {
  return limit === undefined && asksNothing(condition);
}

function asksNothing(condition: Condition): boolean {
  if (condition.kind === 'all') return condition.of.every(asksNothing);
  if (condition.kind === 'any') return condition.of.some(asksNothing);
  if (condition.kind === 'word') return fold(condition.text) === '';
  return (
    condition.kind === 'text' && !['equals', 'names'].includes(condition.match) && fold(condition.text) === ''
  );
}

const HOURS: Readonly<Record<string, number>> = { hour: 1, day: 24, week: 168, month: 720, year: 8760 };
const SHORT_UNITS: Readonly<Record<string, string>> = {
  h: 'hour',
  d: 'day',
  w: 'week',
  mo: 'month',
  y: 'year',
};

/** Milliseconds from text such as `30d` or `6 months`. A bare number or `m` is refused as ambiguous. */
export function parseMissingAge(text: string): number {
  const [, amount, unit = ''] = /^(\d{1,6})\s*([a-z]+?)s?$/.exec(text.trim().toLowerCase()) ?? [];
  const age = Number(amount) * Number(HOURS[SHORT_UNITS[unit] ?? unit]) * 3_600_000;
  if (!Number.isNaN(age)) return age;
  throw invalid(`${JSON.stringify(text.slice(0, 40))} is not an age. Write it as 12h, 30d, 2w, 6mo or 1y.`);
}

const PRUNE_MARKS = { trashed: 'in the trash', rated: 'rated', played: 'played', listed: 'in a playlist' };

export type PruneMark = keyof typeof PRUNE_MARKS;

/** In words, why a person might want to keep a missing track. */
export function pruneMarksOf(track: Record<PruneMark, boolean>): string[] {
  return (Object.keys(PRUNE_MARKS) as PruneMark[])
    .filter((mark) => track[mark])
    .map((mark) => PRUNE_MARKS[mark]);
}
