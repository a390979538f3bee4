import type { SelectionLimit } from './query';

type Units = Readonly<Record<string, number>>;

/** An ISO time, cut off after any of its parts. */
export const TIME_START =
  /^\d{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01])(T([01]\d|2[0-3])(:[0-5]\d(:[0-5]\d(\.\d{3}Z)?)?)?)?)?)?$/;

const DAY = 86_400;
/** A thousand years, which keeps the start of the span a four-digit year. */
export const MAX_RECENT_SECONDS = 1000 * 365 * DAY;

const COUNTS: Units = { '': 1, k: 1e3, m: 1e6 };
const BYTES: Units = { gb: 1e9, gib: 2 ** 30, mb: 1e6, mib: 2 ** 20, kb: 1e3, kib: 2 ** 10, b: 1 };
const SECONDS: Units = { y: 365 * DAY, mo: 30 * DAY, w: 7 * DAY, d: DAY, h: 3600, min: 60, s: 1 };

function amount(text: string, units: Units): number | undefined {
  const [, digits, unit = ''] = /^(\d{1,15}(?:\.\d{1,20})?)([a-z]*)$/.exec(text.toLowerCase()) ?? [];
  const scale = Object.hasOwn(units, unit) ? units[unit] : undefined;
  if (digits === undefined || scale === undefined) return undefined;
  return unit === '' && scale === 1 ? Number(digits) : Math.round(Number(digits) * scale);
}

export function parseCount(text: string): number | undefined {
  return amount(text, COUNTS);
}

export function parseBytes(text: string): number | undefined {
  return amount(text, BYTES);
}

/** `90s`, `7d` or a clock's `3:30`. */
export function parseSeconds(text: string): number | undefined {
  if (!/^\d{1,4}(:[0-5]\d){1,2}$/.test(text)) return amount(text, SECONDS);
  return text.split(':').reduce((total, part) => total * 60 + Number(part), 0);
}

export function parseLimit(text: string): SelectionLimit | undefined {
  const readings = [
    ['tracks', amount(text, { '': 1 })],
    ['bytes', parseBytes(text)],
    ['seconds', parseSeconds(text)],
  ] as const;
  const [unit, value = 0] = readings.find(([, reading]) => reading !== undefined) ?? [];
  return unit && Number.isSafeInteger(value) && value > 0 ? { unit, value } : undefined;
}

function inLargestUnit(value: number, units: Units): string {
  const [unit, scale = 1] = Object.entries(units).find(([, size]) => value % size === 0) ?? [];
  return `${value / scale}${unit}`;
}

export function formatSeconds(seconds: number): string {
  return inLargestUnit(seconds, SECONDS);
}

export function formatLimit({ unit, value }: SelectionLimit): string {
  return unit === 'tracks' ? String(value) : inLargestUnit(value, unit === 'bytes' ? BYTES : SECONDS);
}
