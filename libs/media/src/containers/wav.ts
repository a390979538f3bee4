import type { AudioFile, Span } from '../reading/audio-file';
import { ascii, uint64LE } from '../reading/bytes';
import { hasFields } from '../tags/tag-block';
import { readTrailingTags } from '../tags/trailing-tags';
import { listChunks, readId3Chunks, readTextChunks, type Chunk } from './chunks';
import type { Container } from './container';
import { parseWaveFormat } from './wave-format';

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
