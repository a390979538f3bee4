import { LedgerlineError } from '@ledgerline/domain';
import type {
  Absence,
  FileContent,
  Gap,
  KnownFile,
  ListedFile,
  Listing,
  ListingComparison,
  Scope,
  Source,
} from '@ledgerline/domain';

/** One source, for the length of one scan. */
export interface SourceReader {
  /** How many files to read at once. */
  readonly concurrency: number;
  /** Throws when the source is offline. */
  list(scope: Scope): Promise<Listing>;
  /** Called while a part that has no tracks yet is listed. */
  expectReads?(): void;
  /** Throws `UnreadableAudioError` for bytes that are no audio, and `SourceOffline` when no read can work. */
  read(file: ListedFile): Promise<FileContent>;
  /** Throws if this machine has another file there than the one that a different worker listed. */
  assertAsListed?(file: ListedFile): Promise<void>;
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
  constructor(message: string, hint?: string) {
    super('unavailable', message, hint);
  }
}

export interface FoundFile {
  file: ListedFile;
  /** The track that was last at this place, if any. */
  known?: KnownFile;
}

export interface ReadFile extends FoundFile {
  content: FileContent;
}

/** A file tied to its track. It has no content when it did not need reading. */
export interface Sighting {
  trackId: string;
  file: ListedFile;
  content?: FileContent;
  /** It is another file than the track had, with the same song. */
  isSuccessor?: boolean;
}

/** Decides which track each file is, for all the sources of one kind together, since files move between them. */
export interface Identities {
  /** The files that a source should look at, with the tracks that they can be tied to unread. */
  claim(found: readonly FoundFile[]): Promise<FoundFile[]>;
  /** Ties read files to tracks, holding back those that may have moved. */
  identify(files: readonly ReadFile[]): Promise<Sighting[]>;
  /** Once all is read: the files held back, and the tracks whose place another file took. */
  settle(): Promise<{ sightings: Sighting[]; displaced: KnownFile[] }>;
}

/** How a part of a source differs from the library, before any file is opened. */
export interface Survey extends ListingComparison {
  source: Source;
  reader: SourceReader;
  scope: Scope;
  gaps: Gap[];
  absence: Absence;
  playlistFiles: ListedFile[];
  cueSheets: ListedFile[];
  /** Whether a playlist file or a CUE sheet that is not listed, and lies under no gap, is really gone. */
  provesAbsence: boolean;
}
