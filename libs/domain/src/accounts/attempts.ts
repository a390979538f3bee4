import { LedgerlineError } from '../errors';

/** `burst` failures are free. After that, one is forgiven every `forgiveMs`, which is also the longest wait. */
export interface AttemptLimit {
  burst: number;
  forgiveMs: number;
}

/** A name is forgiven faster than an address, so a stranger at one address can never shut a user out. */
export const ADDRESS_LIMIT: AttemptLimit = { burst: 10, forgiveMs: 30_000 };
export const NAME_LIMIT: AttemptLimit = { burst: 30, forgiveMs: 10_000 };

/** `paidAt` is the time at which every failure so far is forgiven. */
export function waitBeforeAttempt({ burst, forgiveMs }: AttemptLimit, paidAt: number, now: number): number {
  return Math.min(forgiveMs, Math.max(0, paidAt - now - (burst - 1) * forgiveMs));
}

/** The new `paidAt`. A failure that slipped past the limit makes the wait no longer. */
export function chargeAttempt({ burst, forgiveMs }: AttemptLimit, paidAt: number, now: number): number {
  return Math.min(Math.max(paidAt, now) + forgiveMs, now + burst * forgiveMs);
}

export class TooManyAttempts extends LedgerlineError {
  readonly retryAfterSeconds: number;

  constructor(cause: string, waitMs: number) {
    const seconds = Math.ceil(waitMs / 1000);
    super('too-many', `${cause} Try again in ${seconds} ${seconds === 1 ? 'second' : 'seconds'}.`);
    this.retryAfterSeconds = seconds;
  }
}
