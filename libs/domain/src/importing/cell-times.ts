import { fold } from '../text';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface TimeReading {
  /** For `01/02/2024`. */
  order?: DateOrder;
  /** Of a time that names none. This machine's, if absent. */
  zone?: 'utc';
}

const LONGEST_TIME = 80;
const DAY_MS = 86_400_000;
/** Spreadsheets count days from the end of 1899. */
const DAY_OF_1970 = 25_569;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const CLOCK =
  /(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)? ?(?:([+-]\d\d):?(\d\d)?(?: [a-z+\d-]+)?)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const YEAR_FIRST = /^(\d{4})(?:[-/.] ?|(?=\d{4}$))(\d\d?)(?:[-/.] ?|(?=\d\d$))(\d\d?)\.?$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3})[a-z]*\.?,?[ -](\d{4}|\d\d)$/;
const NAME_THEN_DAY = /^([a-z]{3})[a-z]*\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/;

/** The order that a date such as `25/12/2024` proves, `either` if it could mean two days, and else nothing. */
export function dateOrderOf(text: string): DateOrder | 'either' | undefined {
  const [, first, separator, second] = YEAR_LAST.exec(text.trim()) ?? [];
  if (first === undefined || Number(first) === Number(second)) return undefined;
  if (Number(second) > MONTHS.length) return 'mdy';
  return Number(first) > MONTHS.length || separator === '.' ? 'dmy' : 'either';
}

/** A time as programs and people write it, as ISO 8601. Null stands for never, and undefined for what is no time. */
export function readTime(given: string, { order, zone }: TimeReading = {}): string | null | undefined {
  if (given.length > LONGEST_TIME) return undefined;
  const text = fold(given).replace(WEEKDAY, '');
  if (/^(0?|never|000[01]-0[01]-0[01].*)$/.test(text)) return null;
  if (/^(\d{9,13}|\d{5})([.,]\d+)?$/.test(text)) return timeOfNumber(Number(text.replace(',', '.')), zone);

  const clock = CLOCK.exec(text);
  const day = dayOf(text.slice(0, clock?.index), order);
  const [, hours = '0', minutes = '0', seconds = '0', fraction = '', half, utc, offset, offsetMinutes = '0'] =
    clock ?? [];
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  if (day === undefined || hour > 23 || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  const wallMs =
    day +
    ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 +
    Number(fraction.padEnd(3, '0').slice(0, 3));
  if (offset === undefined) return timeOfWallClock(wallMs, utc ? 'utc' : zone);
  const aheadMinutes = Number(offset) * 60 + Number(offset.charAt(0) + offsetMinutes);
  return timeAt(wallMs - aheadMinutes * 60_000);
}

/** A spreadsheet's days, or seconds or milliseconds since 1970. */
function timeOfNumber(value: number, zone: TimeReading['zone']): string | null {
  if (value < 1e5) return timeOfWallClock(Math.round(((value - DAY_OF_1970) * DAY_MS) / 1000) * 1000, zone);
  return timeAt(value < 1e11 ? value * 1000 : value);
}

function timeOfWallClock(wallMs: number, zone: TimeReading['zone']): string | null {
  const time = timeAt(wallMs);
  return time === null || zone === 'utc' ? time : timeAt(Date.parse(time.slice(0, -1)));
}

/** Programs write the start of their calendar for never. */
function timeAt(ms: number): string | null {
  return ms >= DAY_MS && new Date(ms).getUTCFullYear() <= 9999 ? new Date(ms).toISOString() : null;
}

function dayOf(text: string, order: DateOrder | undefined): number | undefined {
  const monthNamed = (name = ''): number => MONTHS.indexOf(name) + 1;
  let found = YEAR_FIRST.exec(text);
  if (found) return startOfDay(found[1], Number(found[2]), found[3]);
  if ((found = DAY_THEN_NAME.exec(text))) return startOfDay(found[3], monthNamed(found[2]), found[1]);
  if ((found = NAME_THEN_DAY.exec(text))) return startOfDay(found[3], monthNamed(found[1]), found[2]);
  const [whole, first, , second, year] = YEAR_LAST.exec(text) ?? [];
  const own = dateOrderOf(text);
  if (whole !== text || (own === 'either' && !order)) return undefined;
  return (order ?? own) === 'mdy'
    ? startOfDay(year, Number(first), second)
    : startOfDay(year, Number(second), first);
}

function startOfDay(year = '', month: number, day = ''): number | undefined {
  const century = year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900;
  const date = new Date(Date.UTC(century + Number(year), month - 1, Number(day)));
  return date.getUTCMonth() === month - 1 ? date.getTime() : undefined;
}
