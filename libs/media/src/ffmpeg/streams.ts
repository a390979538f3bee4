import type { FileHandle } from 'node:fs/promises';
import type { SourceAudio, StreamPlan } from '@ledgerline/domain';
import { samplesByLastFrame } from '../containers/flac';
import { bytesOf } from '../files/disk-file';
import { withAudioFile } from '../reading/audio-file';
import { uint32 } from '../tag-writing/splice';
import { encodingArguments } from './arguments';

/** A lossy decoder needs what comes before a frame to get it right, so a seek lands this much early. */
const RUN_UP_SECONDS = 1;

/**
 * A stream has no tags and is the same bytes each time, so its cached copy stays valid after an edit.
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

const HEADER_BYTES = 128;
const LARGEST_UINT32 = 2 ** 32 - 1;
/** Places in a FLAC file: the size of its frames, and the low 32 bits of its count of samples. */
const FLAC = { blockSize: 10, samples: 22 };

/** ffmpeg cannot go back in a pipe to put the length in a FLAC or WAV header. Players need it to seek. */
export async function writeStreamLength(file: FileHandle, size: number): Promise<void> {
  const source = bytesOf(size, async (bytes, at) => (await file.read(bytes, 0, bytes.length, at)).bytesRead);
  const header = Buffer.from(await source.read(0, HEADER_BYTES));
  const put = async (at: number, value: number | undefined, order: 'LE' | 'BE'): Promise<void> => {
    if (value !== undefined && value <= LARGEST_UINT32) await file.write(uint32(value, order), 0, 4, at);
  };
  const magic = header.toString('latin1', 0, 4);
  const dataAt = header.indexOf('data');
  if (magic === 'RIFF' && dataAt > 0) {
    await put(4, size - 8, 'LE');
    await put(dataAt + 4, size - dataAt - 8, 'LE');
  } else if (magic === 'fLaC') {
    const blockSize = header.readUInt16BE(FLAC.blockSize);
    await put(
      FLAC.samples,
      await withAudioFile(source, (audio) => samplesByLastFrame(audio, blockSize)),
      'BE',
    );
  }
}
