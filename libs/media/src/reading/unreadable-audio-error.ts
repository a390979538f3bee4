import { LedgerlineError } from '@ledgerline/domain';

/** The bytes were read, and are not audio. Reading them again will not help until the file changes. */
export class UnreadableAudioError extends LedgerlineError {
  override readonly name: string = 'UnreadableAudioError';

  constructor(cause: string) {
    super('invalid', `${cause}. Finish copying it or replace it, then scan again.`);
  }
}
