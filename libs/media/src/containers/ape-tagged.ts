import type { AudioFile, Span } from '../reading/audio-file';
import { readTrailingTags, spanBeforeTrailers } from '../tags/trailing-tags';
import type { Container, Reading } from './container';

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
