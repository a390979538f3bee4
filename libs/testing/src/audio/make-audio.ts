import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import type { ByteSource } from '@ledgerline/domain';
import { writeFlac } from '@ledgerline/media';
import { coverOf, id3Of, vorbisComments, type TestTags } from './tag-blocks';

const FORMATS = ['mp3', 'flac', 'wav'] as const;

export interface AudioOptions {
  format?: (typeof FORMATS)[number];
  tags?: TestTags;
  /** Every format takes 16 kB a second: MP3 is 44.1 kHz stereo, FLAC and WAV are 8 kHz mono. */
  seconds?: number;
  /** Decides the audio, whatever the tags. */
  seed?: number;
  coverBytes?: number;
  id3Version?: 3 | 4;
}

const PCM_RATE = 8000;

function sawtooth(seconds: number, seed: number): Int16Array {
  const samples = new Int16Array(Math.max(16, Math.round(seconds * PCM_RATE)));
  const step = 200 + (seed % 300);
  for (let at = 0; at < samples.length; at++) samples[at] = ((at * step) & 0x1fff) - 0x1000;
  // There are only so many pitches, so the seed is also spelt out in the first samples.
  samples.set([seed & 0xffff, seed >>> 16]);
  return samples;
}

function riffChunk(id: string, ...parts: Uint8Array[]): Buffer {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const header = Buffer.from(id.padEnd(8));
  header.writeUInt32LE(length, 4);
  return Buffer.concat([header, ...parts], 8 + length + (length % 2));
}

function wav(samples: Int16Array, id3: Buffer): Buffer {
  const monoPcm16 = Uint16Array.of(1, 1, PCM_RATE, 0, PCM_RATE * 2, 0, 2, 16);
  return riffChunk(
    'RIFF',
    Buffer.from('WAVE'),
    riffChunk('fmt ', new Uint8Array(monoPcm16.buffer)),
    riffChunk('data', new Uint8Array(samples.buffer)),
    ...(id3.length > 0 ? [riffChunk('id3 ', id3)] : []),
  );
}

/** A playable, tagged file, made without an encoder. */
export function makeAudio(options: AudioOptions = {}): Buffer {
  const { format = 'mp3', tags = {}, seconds = 1, id3Version = 4 } = options;
  const seed = (options.seed ?? 0) >>> 0;
  const cover = options.coverBytes ? coverOf(options.coverBytes) : undefined;
  if (format === 'flac') {
    const comments = vorbisComments(tags);
    return writeFlac({ samples: sawtooth(seconds, seed), sampleRate: PCM_RATE, comments, pngCover: cover });
  }
  const id3 = id3Of(tags, id3Version, cover);
  return format === 'wav'
    ? wav(sawtooth(seconds, seed), id3)
    : Buffer.concat([id3, mp3Frames(seconds, seed)]);
}

/** Makes the folders too. The format follows the extension, and is MP3 for any that it cannot write. */
export async function writeAudio(path: string | Buffer, options: AudioOptions = {}): Promise<void> {
  // Latin-1 keeps every byte of a name that is not UTF-8.
  const name = Buffer.from(path).toString('latin1');
  const format = options.format ?? FORMATS.find((known) => extname(name).toLowerCase() === `.${known}`);
  await mkdir(Buffer.from(dirname(name), 'latin1'), { recursive: true });
  await writeFile(path, makeAudio({ ...options, format }));
}

const MP3_RATE = 44_100;
const FRAME_SAMPLES = 1152;
const MEAN_FRAME_BYTES = (144 * 128_000) / MP3_RATE;
const MAIN_DATA_OFFSET = 36;

function bits(value: number, width: number): string {
  return value.toString(2).padStart(width, '0');
}

/** The start of an MPEG-1 layer III stereo frame in which one spectral line sounds. */
function toneFrame(seed: number): Buffer {
  const spectrum = `${'1111'.repeat(2 + (seed % 12))}01110`;
  const gain = 185 + (Math.floor(seed / 12) % 10);
  // No large values and no scale factors; the last bit picks the fixed-length code for small values.
  const granule = `${bits(spectrum.length, 12)}${bits(0, 9)}${bits(gain, 8)}${bits(1, 30)}`;
  const text = `${bits(0xfffb9000, 32)}${bits(0, 20)}${granule.repeat(4)}${spectrum.repeat(4)}`;
  return Buffer.from((text.match(/.{1,8}/g) ?? []).map((byte) => parseInt(byte.padEnd(8, '0'), 2)));
}

/** A 128 kbit/s stream that opens with an Info frame, as encoders write it. */
export function mp3Frames(seconds: number, seed: number): Buffer {
  const frameCount = Math.max(2, Math.round((seconds * MP3_RATE) / FRAME_SAMPLES));
  const offsetOf = (frame: number): number => Math.floor(frame * MEAN_FRAME_BYTES);
  const stream = Buffer.alloc(offsetOf(frameCount + 1));
  const tone = toneFrame(seed);
  tone.copy(stream, 0, 0, 4);
  stream.write('Info\0\0\0\x03', MAIN_DATA_OFFSET, 'latin1');
  stream.writeUInt32BE(frameCount, MAIN_DATA_OFFSET + 8);
  stream.writeUInt32BE(stream.length, MAIN_DATA_OFFSET + 12);
  for (let frame = 1; frame <= frameCount; frame++) {
    const start = offsetOf(frame);
    stream.set(tone, start);
    if (offsetOf(frame + 1) - start > MEAN_FRAME_BYTES) stream[start + 2] = 0x92;
    // There are only so many tones, so the seed also goes into the frame's spare bytes.
    stream.writeUInt32BE(seed, start + tone.length);
  }
  return stream;
}

export interface CountingSource extends ByteSource {
  reads: number;
  bytesRead: number;
}

/** Serves bytes from memory, and counts what is asked of it. */
export function memorySource(bytes: Uint8Array): CountingSource {
  const source: CountingSource = {
    size: bytes.length,
    reads: 0,
    bytesRead: 0,
    read(position, length) {
      const part = bytes.subarray(position, position + length);
      source.reads += 1;
      source.bytesRead += part.length;
      return Promise.resolve(part);
    },
  };
  return source;
}
