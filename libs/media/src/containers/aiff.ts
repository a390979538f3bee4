import { ascii } from '../reading/bytes';
import { listChunks, readId3Chunks, readTextChunks } from './chunks';
import type { Container } from './container';

const UNCOMPRESSED = /^(|none|sowt|twos|raw |in24|in32|fl32|fl64)$/;
const CODECS = new Map(Object.entries({ alaw: 'alaw', ulaw: 'ulaw', ima4: 'adpcm' }));
const IMA_PACKET_SAMPLES = 64;

function readExtendedFloat(bytes: Buffer, at: number): number {
  return bytes.readUInt32BE(at + 2) * 2 ** (bytes.readUInt16BE(at) - 16_383 - 31);
}

export const aiff: Container = {
  async read(file, start) {
    const chunks = await listChunks(file, { start: start + 12, end: file.size }, 'BE');
    const [common, sound] = ['COMM', 'SSND'].map((wanted) => chunks.find(({ id }) => id === wanted));
    if (!common) return null;
    const format = await file.readSpan(common, 22);
    const [channels, frames, bits] = [format.readUInt16BE(0), format.readUInt32BE(2), format.readUInt16BE(6)];
    const sampleRate = readExtendedFloat(format, 8);
    const compression = ascii(format, 18, 4).toLowerCase();
    const lossless = UNCOMPRESSED.test(compression);
    const coding = lossless
      ? { codec: 'pcm', bitsPerSample: bits, bitrate: sampleRate * channels * bits }
      : { codec: CODECS.get(compression) };
    return {
      audio: { container: 'aiff', lossless, channels, sampleRate, ...coding },
      seconds: (frames * (compression === 'ima4' ? IMA_PACKET_SAMPLES : 1)) / sampleRate,
      audioBytes: sound && sound.end - sound.start,
      tags: await readId3Chunks(file, chunks),
      // Here COMM describes the audio; it is a comment only in ID3.
      lesserTags: [
        await readTextChunks(
          file,
          chunks.filter(({ id }) => id !== 'COMM'),
        ),
      ],
    };
  },

  async payload(file, start) {
    const chunks = await listChunks(file, { start: start + 12, end: file.size }, 'BE');
    return chunks.filter(({ id }) => id === 'SSND');
  },
};
