import { writeFlac } from '@ledgerline/media';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { mp3Frames } from './mp3-frames';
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
