import { invalid } from '../errors';
import { memoized, quoted } from '../text';
import type { FieldOfKind } from './fields';

export const UTC = 'UTC';

const DAY_MS = 86_400_000;
const YEAR_START = '0000-01-01T00:00:00.000Z';

/** That of this process or browser. */
export function ownTimeZone(): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  return isTimeZone(timeZone) ? timeZoneNamed(timeZone) : UTC;
}

const clockOf = memoized(
  (timeZone: string) => new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }),
);

export function isTimeZone(name: string): boolean {
  try {
    return /^[A-Za-z][\w/+-]*$/.test(name) && Boolean(clockOf(name));
  } catch {
    return false;
  }
}

export function timeZoneNamed(name: string): string {
  if (isTimeZone(name)) return clockOf(name).resolvedOptions().timeZone;
  throw invalid(`There is no time zone ${quoted(name)}. Name one such as Europe/Paris or UTC.`);
}

/** A time condition's zone, as it is stored. A day of release is the same everywhere. */
export function zoneOfTime(field: FieldOfKind<'time'>, zone = ownTimeZone()): { zone?: string } {
  return field === 'date' || zone === UTC ? {} : { zone };
}

function offsetAt(instant: number, zone: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+−-])(\d\d):(\d\d)(?::(\d\d))?/.exec(clockOf(zone).format(instant)) ?? [];
  return (sign === '+' ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** When the zone's clocks first show a time, or jump past it. `shown` is that time as if it were in UTC. */
function instantOf(shown: number, zone: string): number {
  const candidates = [-DAY_MS, DAY_MS].map((shift) => shown - offsetAt(shown + shift, zone));
  return Math.min(
    ...candidates.filter((instant) => instant + offsetAt(instant, zone) >= shown),
    Math.max(...candidates),
  );
}

/** The first millisecond of the period that a cut-off ISO time stands for, and the first after it. */
export function periodOf(at: string, zone = UTC): [start: number, end: number] {
  const start = new Date(at + YEAR_START.slice(at.length));
  const end = new Date(start);
  if (at.length === 'YYYY'.length) end.setUTCFullYear(start.getUTCFullYear() + 1);
  else if (at.length === 'YYYY-MM'.length) end.setUTCMonth(start.getUTCMonth() + 1);
  else end.setTime(start.getTime() + ([DAY_MS, 3_600_000, 60_000, 1000][at.split(/[T:.]/).length - 1] ?? 1));
  return [instantOf(start.getTime(), zone), instantOf(end.getTime(), zone)];
}
