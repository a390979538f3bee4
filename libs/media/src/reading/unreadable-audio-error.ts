import { LedgerlineError } from '@ledgerline/domain';

/** The bytes were read, and are not audio. Reading them again will not help until the file changes. */
export class UnreadableAudioError extends LedgerlineError {
  override readonly name: string = 'UnreadableAudioError';

  constructor(readonly reason: string) {
    super('invalid', `${reason}. Finish copying it or replace it, then scan again.`);
  }
}
