import type { SourceAudio, StreamPlan } from '@ledgerline/domain';
import { encodingArguments } from './arguments';

/** A lossy decoder needs what comes before a frame to get it right, so a seek lands this much early. */
const RUN_UP_SECONDS = 1;

/**
 * A stream has no tags, so an edit leaves the cache valid, and the same bytes each time it is made.
 * The samples before the offset are decoded and dropped, which is exact where a seek is not.
 */
export function streamArguments(
  source: SourceAudio,
  { encoding, offsetSeconds }: StreamPlan,
  canSeek: boolean,
): { inputOptions: string[]; outputOptions: string[] } {
  const sought = canSeek ? Math.max(0, Math.floor(offsetSeconds - RUN_UP_SECONDS)) : 0;
  const dropped = offsetSeconds - sought;
  return {
    inputOptions: sought > 0 ? ['-ss', String(sought)] : [],
    outputOptions: [
      ...(dropped > 0 ? ['-ss', dropped.toFixed(6)] : []),
      ...['-map_metadata', '-1', '-map_chapters', '-1', '-fflags', '+bitexact'],
      ...encodingArguments(source, encoding),
      ...(encoding.codec === 'mp3' ? ['-id3v2_version', '0', '-write_xing', '0'] : []),
      ...(encoding.container === 'wav' ? ['-rf64', 'never'] : []),
    ],
  };
}
