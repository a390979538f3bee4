import type { FileHandle } from 'node:fs/promises';
import {
  EDITABLE_FIELDS,
  TRACK_FIELDS,
  type FileFacts,
  type SourceAudio,
  type StreamPlan,
} from '@ledgerline/domain';
import { samplesByLastFrame } from '../containers/flac';
import { bytesOf } from '../files/disk-file';
import { withAudioFile } from '../reading/audio-file';
import { uint32 } from '../tag-writing/splice';
import { encodingArguments } from './arguments';

/** A lossy decoder needs what comes before a frame to get it right, so a seek lands this much early. */
const RUN_UP_SECONDS = 1;

/** In the others, the times of packets are not exact to the sample. */
const EXACTLY_SEEKABLE = ['flac', 'wav', 'aiff', 'ape', 'wavpack', 'mpeg', 'mp4'];

interface Cut {
  inputOptions: string[];
  outputOptions: string[];
  filters: string[];
}

function cutFrom(seconds: number, canSeek: boolean): Cut {
  const sought = canSeek ? Math.max(0, Math.floor(seconds - RUN_UP_SECONDS)) : 0;
  const dropped = seconds - sought;
  return {
    inputOptions: sought > 0 ? ['-ss', String(sought)] : [],
    outputOptions: dropped > 0 ? ['-ss', dropped.toFixed(6)] : [],
    filters: [],
  };
}

/** Both ends are rounded to a sample alike, so a span ends just where the next begins. */
function cutBetween(start: number, end: number | null, canSeek: boolean): Cut {
  const sought = canSeek ? Math.max(0, Math.floor(start - RUN_UP_SECONDS)) : 0;
  const from = (seconds: number): string => (seconds - sought).toFixed(6);
  const counted = 'asetpts=N';
  return {
    inputOptions: [
      ...(sought > 0 ? ['-ss', String(sought)] : []),
      ...(end === null ? [] : ['-t', from(end + RUN_UP_SECONDS)]),
    ],
    outputOptions: [],
    filters: [
      'asettb=1/sr',
      counted,
      `atrim=start=${from(start)}${end === null ? '' : `:end=${from(end)}`}`,
      counted,
    ],
  };
}

function metadataArguments({ tags, audio }: FileFacts): string[] {
  const { trackGain, trackPeak, albumGain, albumPeak } = audio.replayGain ?? {};
  const gains = Object.entries({
    TRACK_GAIN: trackGain === undefined ? undefined : `${trackGain} dB`,
    TRACK_PEAK: trackPeak,
    ALBUM_GAIN: albumGain === undefined ? undefined : `${albumGain} dB`,
    ALBUM_PEAK: albumPeak,
  });
  return [
    ...EDITABLE_FIELDS.map((field) => [TRACK_FIELDS[field].tags.vorbis, tags[field]] as const),
    ...gains.map(([name, value]) => [`REPLAYGAIN_${name}`, value] as const),
  ].flatMap(([name, value]) =>
    value === undefined ? [] : ['-metadata', `${name}=${typeof value === 'boolean' ? Number(value) : value}`],
  );
}

/**
 * A stream is the same bytes each time, so its cached copy stays valid after an edit. It has no tags, but for the
 * FLAC file of a part, which has its sheet's. The samples before the offset are decoded and dropped, which is
 * exact where a seek is not.
 */
export function streamArguments(
  source: SourceAudio,
  { encoding, offsetSeconds, part }: StreamPlan,
  canSeek: boolean,
): { inputOptions: string[]; outputOptions: string[] } {
  const { inputOptions, outputOptions, filters } = part
    ? cutBetween(
        part.span.start + offsetSeconds,
        part.span.end,
        canSeek && EXACTLY_SEEKABLE.includes(source.container ?? ''),
      )
    : cutFrom(offsetSeconds, canSeek);
  return {
    inputOptions,
    outputOptions: [
      ...outputOptions,
      ...['-map_metadata', '-1', '-map_chapters', '-1', '-fflags', '+bitexact'],
      ...(part && encoding.codec === 'flac' ? metadataArguments(part) : []),
      ...encodingArguments(source, encoding, filters),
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
