import { drawQuota, type QuotaLedger } from '@ledgerline/domain';
import { GoogleError } from '../google-error';
import { pause, unlessCancelled } from './cancellation';
import { DEFAULT_RETRY_BASE_MS, TIMED_OUT, type ConnectionOptions } from './exchange';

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
/** Google's guard against robots is reported to let ten requests a second pass. */
const SLOW_CALLS_PER_UNIT = 10;
const SLOW_UNITS = 60 * MINUTE_UNITS;

/** Keeps calls within one quota. It draws units in blocks, because each visit to the ledger is a write. */
export class Pacer {
  private units = 0;
  private spendBy = 0;
  private refusals = 0;
  private drawing: Promise<void> | null = null;

  private slowUntil = 0;
  private nextSlowTurn = 0;

  constructor(private readonly options: PacerOptions) {}

  /** Spaces this process's calls for the next hour. */
  slowDown(): void {
    this.slowUntil = Date.now() + SLOW_UNITS * this.options.unitMs;
  }

  /** Gives whether the quota was spent, so that it had to wait. */
  async take(units: number, signal?: AbortSignal): Promise<boolean> {
    const { refusals } = this;
    if (Date.now() < this.slowUntil) await this.waitForTurn(signal);
    const cost = Math.min(units, this.options.limit);
    while (this.units < cost || Date.now() > this.spendBy) {
      this.drawing ??= this.draw(cost).finally(() => (this.drawing = null));
      await unlessCancelled(this.drawing, [signal]);
    }
    this.units -= cost;
    return this.refusals > refusals;
  }

  private waitForTurn(signal?: AbortSignal): Promise<void> {
    const { unitMs, shutdown } = this.options;
    const turn = Math.max(Date.now(), this.nextSlowTurn);
    this.nextSlowTurn = turn + unitMs / SLOW_CALLS_PER_UNIT;
    return pause(Math.max(0, turn - Date.now()), [shutdown, signal]);
  }

  private async draw(cost: number): Promise<void> {
    const { ledger, key, limit, unitMs, shutdown } = this.options;
    const holdMs = (MINUTE_UNITS + SPEND_WITHIN_UNITS + TRAVEL_UNITS) * unitMs;
    const block = limit / BLOCKS_PER_MINUTE;
    const grant = await ledger.update(key, (stored) =>
      drawQuota(stored, { now: Date.now(), limit, holdMs, cost, block }),
    );
    if (grant.units === 0) {
      await pause(grant.waitMs, [shutdown]);
      this.refusals++;
      return;
    }
    this.units = grant.units;
    this.spendBy = Date.now() + SPEND_WITHIN_UNITS * unitMs;
  }
}

/** Waits, in retry units. Those for a rate limit outlast the minute after which quotas refill. */
const WAITS = {
  rateLimit: [1, 2, 4, 8, 16, 32, 32],
  outage: [1, 2, 4, 8],
  silence: [1],
};

/** When each try is itself slow to fail, as with a dead name server, the tries stop after this long. */
const OUTAGE_PATIENCE_UNITS = 20;

/** The only retry layer. It repeats `attempt` after a passing fault, unless a write may have landed. */
export async function withRetries<T>(
  connection: ConnectionOptions,
  attempt: () => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const tries = { rateLimit: 0, outage: 0, silence: 0 };
  const unitMs = connection.retryBaseMs ?? DEFAULT_RETRY_BASE_MS;
  let giveUpAt: number | undefined;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      const trouble = passingTrouble(error);
      const units = trouble && WAITS[trouble][tries[trouble]++];
      if (!units) throw error;
      if (trouble !== 'rateLimit') {
        giveUpAt ??= Date.now() + OUTAGE_PATIENCE_UNITS * Math.max(unitMs, DEFAULT_RETRY_BASE_MS);
        if (Date.now() > giveUpAt) throw error;
      }
      await pause((units + Math.random()) * unitMs, [connection.signal, signal]);
    }
  }
}

function passingTrouble(error: unknown): keyof typeof WAITS | null {
  if (!(error instanceof GoogleError) || error.mayHaveLanded) return null;
  if (error.fault === 'rate-limited') return 'rateLimit';
  if (error.reason === TIMED_OUT) return 'silence';
  return error.fault === 'unavailable' || error.fault === 'bad-response' ? 'outage' : null;
}
