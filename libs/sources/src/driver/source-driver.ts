import type {
  ByteSource,
  FilePlace,
  LedgerlineError,
  Settings,
  Source,
  TrackState,
  TrashedFile,
} from '@ledgerline/domain';
import type { JobQueue, Library, RunningApp } from '@ledgerline/library';
import type { Database, Store } from '@ledgerline/store';
import type { Identities, SourceReader, Survey } from './source-reader';

/** All that one kind of source does with its files. */
export interface SourceDriver<One extends Source = Source> {
  /** The source that an address names, once it is seen to exist. Changes nothing. */
  check(library: Library, address: string): Promise<One>;

  /** Lists and reads for one scan. It leaves the folders of `others` to them. */
  reader(library: Library, source: One, others: readonly Source[], signal: AbortSignal): SourceReader;
  /** The surveys are all of this kind. */
  identities(store: Store, sources: readonly Source[], surveys: readonly Survey[]): Promise<Identities>;
  /** The fingerprint that a file with these bytes has in a source of this kind. */
  fingerprint(bytes: ByteSource): Promise<string>;
  /** How many files a worker takes at a time when several share a scan. */
  readonly filesPerTask: number;

  /** Watches every source of this kind while a server runs, and asks for scans of what changes. */
  watch?(library: Library, queue: JobQueue): RunningApp;
  /** The same for a kind that has to be asked, called on a schedule. */
  poll?(library: Library, queue: JobQueue, signal: AbortSignal): Promise<void>;
  /** The first wait before a scan that fell short is tried again. */
  retrySeconds(settings: Settings): number;
  /** Scheduled scans are skipped while this is true, as for want of a sign-in. */
  isPaused?(library: Library): Promise<boolean>;

  /** `patienceMs` limits each wait for an answer. Nothing is held open. */
  open(
    library: Library,
    source: One,
    track: TrackState,
    signal: AbortSignal,
    patienceMs?: number,
  ): Promise<TrackAudio>;
  /** The version that `open` would have given at the last scan, for a kind where asking costs a request. */
  scannedVersion?(track: TrackState): Pick<TrackAudio, 'size' | 'version'> | null;
  files(library: Library, source: One, track: TrackState): TrackFiles;
  /** Whether a file failed because the whole source is out of reach. */
  isAway(source: One, place: FilePlace, error: LedgerlineError): Promise<boolean>;

  /** Absent for a kind that cannot be marked read-only. */
  withReadOnly?(source: One, readOnly: boolean): One;
  /** Where tags are written. Throws if the file may not be changed. */
  writablePath(db: Database, source: One, place: FilePlace): Promise<string | Buffer>;
  /** Gives where the file went, if `restore` needs to know. */
  trash(library: Library, source: One, place: FilePlace): Promise<TrashedFile | undefined>;
  /** False if the file is not in the trash. */
  restore(library: Library, source: One, track: TrackState): Promise<boolean>;
}

/** Both ends are included, as in HTTP. */
export interface ByteRange {
  start: number;
  end: number;
}

/** A track's file as it is now, which may differ from what the last scan saw. */
export interface TrackAudio {
  size: number;
  /** Changes whenever the bytes do. */
  version: string;
  modifiedAt: Date | null;
  /** Null for a file that is not on a disk. */
  path: string | Buffer | null;
  /** Rejects if no byte can be had. Aborting `signal` ends the read and frees what it holds. */
  read(range: ByteRange, signal: AbortSignal): Promise<AsyncIterable<Uint8Array>>;
}

export interface AudioFile extends TrackAudio {
  name: string;
  mediaType: string;
}

export interface StoredFile {
  name: string;
  /** Tells the file from every other, and changes whenever its bytes do. */
  version: string;
  open<T>(use: (bytes: ByteSource) => Promise<T>): Promise<T>;
}

/** A track's file and its neighbours. */
export interface TrackFiles {
  track: TrackState;
  /** Each look at them costs a request. */
  isRemote: boolean;
  /** Null if the file is gone. */
  audio(): Promise<StoredFile | null>;
  /** The wanted files in the track's folder, or in one that many levels above it, within its source. */
  nearby(levelsUp: number, isWanted: (name: string) => boolean): Promise<StoredFile[]>;
}
