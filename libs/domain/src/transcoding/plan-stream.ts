import type { AudioEncoding } from '../encoding/audio-encoding';
import { builtInEncoding } from '../encoding/built-in-profiles';
import { invalid } from '../errors';
import type { FileFacts } from '../tracks/file-facts';
import type { TimeSpan } from '../tracks/track';
import { hasFormatOf, MEASURING_MARGIN, type SourceAudio } from './choose-encoding';
import { outputShapeOf } from './output-shape';

export const STREAM_FORMATS = ['raw', 'mp3', 'opus', 'vorbis', 'aac', 'flac', 'wav'] as const;
export type StreamFormat = (typeof STREAM_FORMATS)[number];

export interface StreamRequest {
  /** `raw` is the file as it is, whatever else is asked. Without a format, a transcode is MP3. */
  format?: StreamFormat;
  /** In kbit/s. A file that is within it, in the format asked for, is sent as it is. 0 sets no limit. */
  maxBitrate?: number;
  offsetSeconds?: number;
  /** Asks for the size before the transcode is done, which only MP3, Opus and WAV can give. */
  promiseLength?: boolean;
}

export interface StreamPlan {
  encoding: AudioEncoding;
  offsetSeconds: number;
  /** The stream is padded to this many bytes. */
  promisedSize: number | null;
  /** Only this part of the file is wanted. The offset counts from its start. */
  part?: FileFacts & { span: TimeSpan };
}

const FORMAT_ALIASES = new Map([
  ['ogg', 'vorbis'],
  ['oga', 'vorbis'],
  ['m4a', 'aac'],
]);

const DEFAULT_BITRATES = { mp3: 192_000, opus: 128_000, vorbis: 160_000, aac: 192_000 };
const BITRATE_RANGE = { min: 8000, max: 320_000 };
/** MP3 needs a low sample rate for a bit rate under 32 kbit/s. */
const LOW_MP3 = { under: 32_000, sampleRates: [{ min: 16_000, max: 24_000 }] };
/** Covers a codec's delay and its last frame, headers, and Ogg's pages. */
const SLACK = { seconds: 0.25, bytes: 1024, oggBytesPerSecond: 160 };

/** A format by its name or its usual extension, in any case. */
export function streamFormatNamed(name: string): StreamFormat | undefined {
  const lower = name.trim().toLowerCase();
  return STREAM_FORMATS.find((format) => format === (FORMAT_ALIASES.get(lower) ?? lower));
}

export function asksForOriginal({ format, maxBitrate, offsetSeconds }: StreamRequest): boolean {
  return format === 'raw' || (format === undefined && !maxBitrate && !offsetSeconds);
}

function streamEncoding(
  format: Exclude<StreamFormat, 'raw'>,
  limit: number | null,
  promiseLength: boolean,
): AudioEncoding {
  const encoding = builtInEncoding(format);
  if (format === 'flac' || format === 'wav') return encoding;
  const bitrate = Math.min(Math.max(limit ?? DEFAULT_BITRATES[format], BITRATE_RANGE.min), BITRATE_RANGE.max);
  const lossy = { ...encoding, bitrate, quality: null, tuning: {}, channels: [{ min: 1, max: 2 }] };
  switch (format) {
    case 'mp3': {
      const sampleRates = bitrate < LOW_MP3.under ? LOW_MP3.sampleRates : null;
      return { ...lossy, container: 'none', bitrateMode: 'constant', sampleRates };
    }
    case 'opus':
      return { ...lossy, bitrateMode: promiseLength ? 'constant' : 'constrained' };
    case 'vorbis':
      return { ...lossy, bitrateMode: 'average' };
    case 'aac':
      // MP4 needs its index before it can be played.
      return { ...lossy, container: 'none', extension: 'aac', mediaType: 'audio/aac' };
  }
}

function sizeToPromise(source: SourceAudio, encoding: AudioEncoding, seconds: number): number | null {
  const { bitrate, sampleRate, channels } = outputShapeOf(source, encoding);
  const pcmRate = encoding.codec === 'pcm' ? sampleRate * channels * 16 : null;
  const constantRate = encoding.bitrateMode === 'constant' ? bitrate : pcmRate;
  if (constantRate === null) return null;
  const bytesPerSecond = constantRate / 8 + (encoding.container === 'ogg' ? SLACK.oggBytesPerSecond : 0);
  return Math.ceil(bytesPerSecond * (seconds + SLACK.seconds)) + SLACK.bytes;
}

/** Null means that the file is sent as it is. */
export function planStream(
  source: SourceAudio,
  durationMs: number | null,
  request: StreamRequest,
): StreamPlan | null {
  const { format, maxBitrate, offsetSeconds = 0, promiseLength = false } = request;
  if (format === 'raw') return null;
  const seconds = durationMs ? durationMs / 1000 : Infinity;
  if (!(offsetSeconds >= 0 && offsetSeconds < seconds)) {
    const length = durationMs ? `, which is ${seconds} seconds long` : '';
    throw invalid(`The offset is not within the track${length}. Ask for another.`);
  }
  const limit = maxBitrate ? maxBitrate * 1000 : null;
  const isWithinLimit = limit === null || (source.bitrate ?? Infinity) <= limit * MEASURING_MARGIN;
  const asked = format && builtInEncoding(format);
  const isInFormat = !asked || hasFormatOf(source, asked);
  if (isWithinLimit && isInFormat && offsetSeconds === 0) return null;

  // A lossless codec cannot be held to a limit.
  const breaksLimit = asked?.lossless === true && limit !== null && !(isWithinLimit && isInFormat);
  const encoding = streamEncoding(!format || breaksLimit ? 'mp3' : format, limit, promiseLength);
  const promisedSize =
    promiseLength && durationMs ? sizeToPromise(source, encoding, seconds - offsetSeconds) : null;
  return { encoding, offsetSeconds, promisedSize };
}

/** The audio that a player or a device is given. A part is cut to FLAC, which loses nothing and joins without a gap. */
export function deliveredAudio(audio: SourceAudio, isPart: boolean): SourceAudio {
  return isPart ? { ...audio, codec: 'flac', container: 'flac', lossless: true, bitrate: null } : audio;
}

/** A part of a file always has to be cut out, and is FLAC unless the request rules that out. */
export function planPartStream(
  { tags, audio }: FileFacts,
  span: TimeSpan,
  request: StreamRequest,
): StreamPlan {
  const plan = planStream(deliveredAudio(audio, true), tags.durationMs ?? null, request);
  const asItIs = { encoding: builtInEncoding('flac'), offsetSeconds: 0, promisedSize: null };
  return { ...(plan ?? asItIs), part: { tags, audio, span } };
}
