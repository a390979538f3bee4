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
