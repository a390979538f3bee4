import type { Metadata } from './metadata';

/** What a file says about itself. A field that it lacks is absent, never null. */
export type FileTags = { [Field in keyof Metadata]?: NonNullable<Metadata[Field]> } & {
  /** The credited artists, when splitting `artist` does not give them, as with "A & B". */
  artists?: string[];
  /** The day of release as `YYYY-MM-DD`, when more than `year` is known. */
  date?: string;
  /** Likewise for `originalYear`. */
  originalDate?: string;
  /** Beats a minute. */
  bpm?: number;
};

/** Gains are in dB against the ReplayGain reference; a peak of 1 is full scale. */
export interface ReplayGain {
  trackGain?: number;
  trackPeak?: number;
  albumGain?: number;
  albumPeak?: number;
}

/** The technical side of a file. What is unknown is absent. */
export interface AudioProperties {
  /** Short and lower case: mp3, aac, alac, flac, vorbis, opus, pcm, wma, ape, wavpack, musepack, dsd… */
  codec?: string;
  /** Short and lower case: mpeg, mp4, flac, ogg, wav, aiff, asf, ape, wavpack, musepack, dsf… */
  container?: string;
  /** Bits a second. */
  bitrate?: number;
  sampleRate?: number;
  channels?: number;
  bitsPerSample?: number;
  lossless?: boolean;
  vbr?: boolean;
  /** 1, 2 or 2.5. */
  mpegVersion?: number;
  mpegLayer?: number;
  hasCover?: boolean;
  replayGain?: ReplayGain;
}

/** A track as a CUE sheet gives it. */
export interface CueTrack {
  /** In seconds from the start of its file. */
  start: number;
  tags: FileTags;
  replayGain?: ReplayGain;
}

export interface FileFacts {
  tags: FileTags;
  audio: AudioProperties;
  /** Those of a CUE sheet inside the file. */
  cueTracks?: CueTrack[];
}

/** Random access to a file's bytes, on a disk or on Drive. */
export interface ByteSource {
  readonly size: number;
  /** Gives exactly `length` bytes, or fewer only where the file ends. */
  read(position: number, length: number): Promise<Uint8Array>;
}
