import { CONFIRM_REMOVAL, LedgerlineError } from '@ledgerline/domain';
import type { Absence, FileContent, KnownFile, ListedFile, Listing, Scope } from '@ledgerline/domain';

/** One source, local or on Drive, for the length of one scan. */
export interface SourceReader {
  /** How many files to read at once. */
  readonly concurrency: number;
  /** Throws when the source is offline. */
  list(scope: Scope): Promise<Listing>;
  /** Called while a part that has no tracks yet is listed. */
  expectReads?(): void;
  /** Throws `UnreadableAudioError` for bytes that are no audio, and `SourceOffline` when no read can work. */
  read(file: ListedFile): Promise<FileContent>;
  /** All of a small file. */
  readBytes(file: ListedFile): Promise<Uint8Array>;
  /** Which of the tracks that `list` left out are really gone. Throws when the source only looks empty. */
  proveGone(
    unlisted: readonly KnownFile[],
    listing: Listing,
    scope: Scope,
    confirmed: boolean,
  ): Promise<Absence>;
}

export class SourceOffline extends LedgerlineError {
  constructor(message: string) {
    super('unavailable', message);
  }
}

export function suddenlyEmpty(): SourceOffline {
  return new SourceOffline(`it is suddenly empty, so it is taken to be out of reach. ${CONFIRM_REMOVAL}`);
}
