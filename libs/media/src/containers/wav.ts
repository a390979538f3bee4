import type { AudioProperties } from '@ledgerline/domain';
import type { AudioFile, Span } from '../reading/audio-file';
import { ascii, uint64LE } from '../reading/bytes';
import { hasFields } from '../reading/tag-block';
import { readTrailingTags } from '../tags/trailing-tags';
import { listChunks, readId3Chunks, readTextChunks, type Chunk } from './chunks';
import type { Container } from './container';

/** Sizes that a recorder or a pipe leaves when it cannot go back to write the real one. */
const UNKNOWN_SIZES = [0x7fffffff, 0xffffffff];

async function openWav(file: AudioFile, start: number): Promise<{ chunks: Chunk[]; data?: Span }> {
  const chunks = await listChunks(file, { start: start + 12, end: file.size }, 'LE');
  const data = chunks.find(({ id }) => id === 'data');
  if (!data) return { chunks };
  const length = data.end - data.start;
  const largeSizes = chunks.find(({ id }) => id === 'ds64');
  const largeLength = largeSizes && uint64LE(await file.readSpan(largeSizes, 16), 8);
  if (largeLength) {
    const end = data.start + largeLength;
    chunks.push(...(await listChunks(file, { start: end, end: file.size }, 'LE')));
    return { chunks, data: { start: data.start, end } };
  }
  const isOpenEnded = UNKNOWN_SIZES.includes(length) || (length === 0 && chunks.at(-1) === data);
  return { chunks, data: isOpenEnded ? { start: data.start, end: file.size } : data };
}

export const wav: Container = {
  async read(file, start) {
    const { chunks, data } = await openWav(file, start);
    const format = chunks.find(({ id }) => id === 'fmt ');
    if (!format || !data) return null;
    const audio = parseWaveFormat(await file.readSpan(format, 40));
    const fact = audio.lossless
      ? undefined
      : chunks.find((chunk) => chunk.id === 'fact' && chunk.end - chunk.start >= 4);
    const samples = fact && (await file.readSpan(fact, 4)).readUInt32LE(0);

    const lesserTags = [];
    for (const list of chunks.filter(({ id }) => id === 'LIST')) {
      if (ascii(await file.readSpan(list, 4), 0, 4) !== 'INFO') continue;
      lesserTags.push(
        await readTextChunks(file, await listChunks(file, { ...list, start: list.start + 4 }, 'LE')),
      );
    }
    const tags = await readId3Chunks(file, chunks);
    if (data.end < file.size && !hasFields([...tags, ...lesserTags], ['title'])) {
      lesserTags.push(...(await readTrailingTags(file, data.end)).tags);
    }
    const seconds = samples ? samples / audio.sampleRate : ((data.end - data.start) * 8) / audio.bitrate;
    return { audio: { ...audio, container: 'wav' }, seconds, tags, lesserTags };
  },

  async payload(file, start) {
    const { data } = await openWav(file, start);
    return data ? [data] : [];
  },
};

const EXTENSIBLE = 0xfffe;
const WMA_LOSSLESS = 0x163;

const CODECS = new Map(
  Object.entries({
    pcm: [1, 3],
    adpcm: [2, 0x11],
    alaw: [6],
    ulaw: [7],
    gsm: [0x31],
    mp2: [0x50],
    mp3: [0x55],
    wma: [0x0a, 0x160, 0x161, 0x162, WMA_LOSSLESS],
  }).flatMap(([codec, ids]) => ids.map((id) => [id, codec] as const)),
);

/** The structure in which both WAV and ASF describe their audio. */
export function parseWaveFormat(format: Buffer): AudioProperties & { bitrate: number; sampleRate: number } {
  const isExtensible = format.readUInt16LE(0) === EXTENSIBLE && format.length >= 26;
  const id = format.readUInt16LE(isExtensible ? 24 : 0);
  const codec = CODECS.get(id);
  const lossless = codec === 'pcm' || id === WMA_LOSSLESS;
  return {
    codec,
    lossless,
    channels: format.readUInt16LE(2),
    sampleRate: format.readUInt32LE(4),
    bitrate: format.readUInt32LE(8) * 8,
    bitsPerSample: lossless
      ? (isExtensible && format.readUInt16LE(18)) || format.readUInt16LE(14)
      : undefined,
  };
}
