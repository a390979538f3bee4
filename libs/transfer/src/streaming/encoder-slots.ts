import { LedgerlineError, unavailable } from '@ledgerline/domain';

const PATIENCE_MS = 15_000;
const MAX_WAITING = 32;

function busy(): LedgerlineError {
  return unavailable(
    'Every encoder is busy. Try again in a moment, play the original, or raise streams.maxEncoders.',
  );
}

/** Caps how many encoders work at once. Those over the cap are served in the order that they came. */
export class EncoderSlots {
  private limit = 1;
  private taken = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly patienceMs = PATIENCE_MS) {}

  /** For a new stream, which is refused if the line is long or slow. */
  async take(limit: number, signal: AbortSignal): Promise<void> {
    this.limit = limit;
    this.serve();
    if (this.waiting.length >= MAX_WAITING) throw busy();
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(busy()), this.patienceMs);
    await this.retake(AbortSignal.any([signal, patience.signal])).finally(() => clearTimeout(timer));
  }

  /** For a stream that has begun, which waits for as long as it takes. */
  async retake(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const isServed = await new Promise<boolean>((resolve) => {
      const leave = (): void => {
        this.waiting.splice(this.waiting.indexOf(enter), 1);
        resolve(false);
      };
      const enter = (): void => {
        signal.removeEventListener('abort', leave);
        resolve(true);
      };
      signal.addEventListener('abort', leave, { once: true });
      this.waiting.push(enter);
      this.serve();
    });
    if (!isServed) signal.throwIfAborted();
  }

  release(): void {
    this.taken -= 1;
    this.serve();
  }

  private serve(): void {
    while (this.taken < this.limit && this.waiting.length > 0) {
      this.taken += 1;
      this.waiting.shift()?.();
    }
  }
}
