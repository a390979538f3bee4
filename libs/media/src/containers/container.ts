import type { AudioProperties, CueTrack } from '@ledgerline/domain';
import type { AudioFile, Span } from '../reading/audio-file';
import type { TagBlock } from '../reading/tag-block';
import { readTrailingTags, spanBeforeTrailers } from '../tags/trailing-tags';

export interface Reading {
  /** Numbers are as the file gives them, and are checked afterwards. */
  audio: AudioProperties;
  seconds?: number;
  /** Gives the bit rate where `audio` has none. */
  audioBytes?: number;
  /** The format's own tags, which beat an ID3v2 tag before it. */
  tags?: TagBlock[];
  /** Tags that only fill what is still blank. */
  lesserTags?: TagBlock[];
  /** From a CUE sheet in the format's own structure. */
  cueTracks?: CueTrack[];
}

/** A format that begins at `start`, after any ID3v2 tags. Both methods may throw on a damaged file. */
export interface Container {
  read(file: AudioFile, start: number, leadingTags: readonly TagBlock[]): Promise<Reading | null>;
  /** What no tagger changes: where the audio lies, or a sample of it. Stored fingerprints depend on this. */
  payload(file: AudioFile, start: number): Promise<Span[] | Buffer>;
}

/** A format that is a header and audio, with an APE tag at the end. */
export function apeTagged(readHeader: (file: AudioFile, audio: Span) => Promise<Reading>): Container {
  return {
    async read(file, start) {
      const { tags, end } = await readTrailingTags(file, start);
      return { ...(await readHeader(file, { start, end })), audioBytes: end - start, tags };
    },
    payload: spanBeforeTrailers,
  };
}
