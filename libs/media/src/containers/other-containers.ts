import type { IAudioMetadata } from 'music-metadata';
import { ascii, uint64LE } from '../reading/bytes';
import { TagBlock } from '../reading/tag-block';
import { readId3v2 } from '../tags/id3v2';
import { parseExcerpt } from '../tags/music-metadata';
import { spanBeforeTrailers } from '../tags/trailing-tags';
import { listChunks, readId3Chunks, readTextChunks } from './chunks';
import type { Container } from './container';

const HEAD_BYTES = 256 * 1024;

/** A format that turns up under another's extension. music-metadata reads what it can from the first bytes. */
function readByLibrary(container: string, extension: string): Container {
  return {
    async read(file, start) {
      let seen: IAudioMetadata | undefined;
      const head = await file.read(start, HEAD_BYTES);
      const parsed =
        (await parseExcerpt(head, extension, { observer: (event) => (seen = event.metadata) })) ?? seen;
      if (!parsed?.format.sampleRate) return null;
      const { format, common } = parsed;
      const block = new TagBlock();
      const { title, artist, album, albumartist, year } = common;
      const fields = {
        title,
        artist,
        album,
        albumartist,
        year,
        genre: common.genre?.join('\0'),
        track: common.track.no,
      };
      for (const [name, value] of Object.entries(fields)) block.add(name, String(value ?? ''));
      const codec = /^[a-z0-9]{1,16}/.exec(format.codec?.toLowerCase() ?? '')?.[0];
      return {
        audio: { container, codec, sampleRate: format.sampleRate, channels: format.numberOfChannels },
        seconds: format.duration,
        audioBytes: file.size - start,
        tags: [block],
      };
    },
    payload: spanBeforeTrailers,
  };
}

export const matroska = readByLibrary('matroska', '.mka');
export const dsdiff = readByLibrary('dsdiff', '.dff');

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
