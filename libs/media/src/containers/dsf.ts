import { uint64LE } from '../reading/bytes';
import { readId3v2 } from '../tags/id3v2';
import type { Container } from './container';

const FORMAT_OFFSET = 28;
const CHUNK_HEADER_BYTES = 12;

export const dsf: Container = {
  async read(file, start) {
    const header = await file.read(start, 80);
    const [tagOffset, channels, sampleRate] = [
      uint64LE(header, 20),
      header.readUInt32LE(52),
      header.readUInt32LE(56),
    ];
    return {
      audio: {
        container: 'dsf',
        codec: 'dsd',
        lossless: true,
        channels,
        sampleRate,
        bitsPerSample: 1,
        bitrate: sampleRate * channels,
      },
      seconds: uint64LE(header, 64) / sampleRate,
      tags: tagOffset > 0 ? [await readId3v2(file, start + tagOffset)] : [],
    };
  },

  async payload(file, start) {
    const data =
      start + FORMAT_OFFSET + uint64LE(await file.read(start + FORMAT_OFFSET, CHUNK_HEADER_BYTES), 4);
    return [
      {
        start: data + CHUNK_HEADER_BYTES,
        end: data + uint64LE(await file.read(data, CHUNK_HEADER_BYTES), 4),
      },
    ];
  },
};
