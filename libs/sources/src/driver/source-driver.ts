import type { ByteSource, TrackState } from '@ledgerline/domain';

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

/** A track's file and its neighbours, on a disk or on Drive. */
export interface TrackFiles {
  track: TrackState;
  /** Null if the file is gone. */
  audio(): Promise<StoredFile | null>;
  /** The wanted files in the track's folder, or in the one above. */
  nearby(where: 'beside' | 'above', isWanted: (name: string) => boolean): Promise<StoredFile[]>;
}
