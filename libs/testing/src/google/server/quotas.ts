import type { Quotas } from '@ledgerline/google';
import { ROUTES } from './messages';
import type { StandInRequest } from './messages';

/** Counts as strictly as Google might: over any minute, not only from the top of one. */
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
