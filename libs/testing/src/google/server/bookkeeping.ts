import type { Quotas } from '@ledgerline/google';
import { matches, ROUTES, type RequestMatcher, type StandInRequest } from './messages';

export class RequestLog {
  private entries: StandInRequest[] = [];

  add(request: StandInRequest): void {
    this.entries.push(request);
  }

  /** Oldest first. */
  all(matcher?: RequestMatcher): StandInRequest[] {
    return this.entries.filter((request) => matches(request, matcher));
  }

  count(matcher?: RequestMatcher): number {
    return this.all(matcher).length;
  }

  get downloadedBytes(): number {
    return this.entries.reduce((sum, request) => sum + request.downloadedBytes, 0);
  }

  clear(): void {
    this.entries = [];
  }
}

/** Counts over a sliding minute, which is the strictest way that Google might. */
export class QuotaMeter {
  private readonly limits: Quotas;
  private readonly spent = new Map<keyof Quotas, { at: number; units: number }[]>();

  constructor(
    limits: Partial<Quotas>,
    private readonly minuteMs: number,
  ) {
    this.limits = { driveUnits: 325_000, sheetsReads: 60, sheetsWrites: 60, ...limits };
  }

  admit({ call, service, isWrite, at }: StandInRequest): boolean {
    const quota = service === 'drive' ? 'driveUnits' : isWrite ? 'sheetsWrites' : 'sheetsReads';
    const [, , , units] = ROUTES[call];
    const recent = (this.spent.get(quota) ?? []).filter((earlier) => earlier.at > at - this.minuteMs);
    const fits = recent.reduce((sum: number, earlier) => sum + earlier.units, units) <= this.limits[quota];
    if (fits) recent.push({ at, units });
    this.spent.set(quota, recent);
    return fits;
  }
}

/** Google's time: it runs with the real clock, from wherever a test puts it. */
export class StandInClock {
  private offset = 0;

  now(): number {
    return Date.now() + this.offset;
  }

  set(time: number | Date): void {
    this.offset = Number(time) - Date.now();
  }

  advance(ms: number): void {
    this.offset += ms;
  }
}
