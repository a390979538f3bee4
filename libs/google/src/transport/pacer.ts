import { drawQuota } from '@ledgerline/domain';
import type { QuotaLedger } from '@ledgerline/domain';
import { pause, unlessCancelled } from './cancellation';

export interface PacerOptions {
  ledger: QuotaLedger;
  key: string;
  /** Units a minute. */
  limit: number;
  unitMs: number;
  shutdown?: AbortSignal;
}

const MINUTE_UNITS = 60;
const BLOCKS_PER_MINUTE = 100;
/** Drawn units must be spent this soon. The ledger holds them for that much longer, so no minute overflows. */
const SPEND_WITHIN_UNITS = 4;
/** Google counts a request when it arrives, a little after we do. */
const TRAVEL_UNITS = 1;

/** Keeps calls within one quota. It draws units in blocks, because each visit to the ledger is a write. */
export class Pacer {
  private units = 0;
  private spendBy = 0;
  private drawing: Promise<void> | null = null;

  constructor(private readonly options: PacerOptions) {}

  async take(units: number, signal?: AbortSignal): Promise<void> {
    const cost = Math.min(units, this.options.limit);
    while (this.units < cost || Date.now() > this.spendBy) {
      this.drawing ??= this.draw(cost).finally(() => (this.drawing = null));
      await unlessCancelled(this.drawing, [signal]);
    }
    this.units -= cost;
  }

  private async draw(cost: number): Promise<void> {
    const { ledger, key, limit, unitMs, shutdown } = this.options;
    const holdMs = (MINUTE_UNITS + SPEND_WITHIN_UNITS + TRAVEL_UNITS) * unitMs;
    const block = limit / BLOCKS_PER_MINUTE;
    const grant = await ledger.update(key, (stored) =>
      drawQuota(stored, { now: Date.now(), limit, holdMs, cost, block }),
    );
    if (grant.units === 0) return pause(grant.waitMs, [shutdown]);
    this.units = grant.units;
    this.spendBy = Date.now() + SPEND_WITHIN_UNITS * unitMs;
  }
}
