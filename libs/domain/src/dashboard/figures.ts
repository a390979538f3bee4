const DAY_MS = 86_400_000;
const CHART_DAYS = 30;
/** A library younger than this grows by the day on its chart, and an older one by the month. */
const YOUNG_DAYS = 90;
const MOST_MONTHS = 120;

/** `hour` is the start of an ISO time in UTC, such as `2024-03-09T17`. */
export interface HourCount {
  hour: string;
  count: number;
}

/** `period` is a day, `2024-03-09`, or a month, `2024-03`. */
export interface ChartPoint {
  period: string;
  value: number;
}

export interface Figures {
  totals: { tracks: number; size: number; durationMs: number };
  /** How many of today's songs the library had by the end of each period. */
  growth: ChartPoint[];
  /** The most common first. */
  formats: { codec: string | null; tracks: number; size: number }[];
  /** The household's plays on each of the last 30 days. */
  plays: ChartPoint[];
}

export interface Calendar {
  now: number;
  /** How far the reader's clock is ahead of UTC. */
  offsetMinutes: number;
}

/** No play before this time is on the chart, in any time zone. */
export function chartStart(now: number): string {
  return new Date(now - (CHART_DAYS + 1) * DAY_MS).toISOString();
}

export function dailyCounts(hours: readonly HourCount[], calendar: Calendar): ChartPoint[] {
  const counts = countByDay(hours, calendar);
  return lastDays(CHART_DAYS, calendar).map((period) => ({ period, value: counts.get(period) ?? 0 }));
}

export function runningTotals(hours: readonly HourCount[], calendar: Calendar): ChartPoint[] {
  const days = [...countByDay(hours, calendar)].sort(([a], [b]) => (a < b ? -1 : 1));
  const periods = periodsSince(days[0]?.[0] ?? dayOf(calendar.now, calendar), calendar);
  let [value, counted] = [0, 0];
  return periods.map((period, index) => {
    // The last period also takes what a wrong clock has put in the future.
    const isLast = index === periods.length - 1;
    for (
      let day = days[counted];
      day && (isLast || day[0].slice(0, period.length) <= period);
      day = days[++counted]
    )
      value += day[1];
    return { period, value };
  });
}

function periodsSince(firstDay: string, calendar: Calendar): string[] {
  const today = dayOf(calendar.now, calendar);
  const age = (Date.parse(today) - Date.parse(firstDay)) / DAY_MS;
  if (age < YOUNG_DAYS) return lastDays(Math.max(age + 2, CHART_DAYS), calendar);
  const months: string[] = [];
  const month = new Date(`${today.slice(0, 7)}-01`);
  while (months.length < MOST_MONTHS && month.toISOString() >= firstDay.slice(0, 7)) {
    months.unshift(month.toISOString().slice(0, 7));
    month.setUTCMonth(month.getUTCMonth() - 1);
  }
  return months;
}

function lastDays(count: number, calendar: Calendar): string[] {
  return Array.from({ length: count }, (_, index) =>
    dayOf(calendar.now - (count - 1 - index) * DAY_MS, calendar),
  );
}

function countByDay(hours: readonly HourCount[], calendar: Calendar): Map<string, number> {
  const days = new Map<string, number>();
  for (const { hour, count } of hours) {
    const day = dayOf(Date.parse(`${hour}:00Z`), calendar);
    days.set(day, (days.get(day) ?? 0) + count);
  }
  return days;
}

function dayOf(time: number, { offsetMinutes }: Calendar): string {
  return new Date(time + offsetMinutes * 60_000).toISOString().slice(0, 10);
}
