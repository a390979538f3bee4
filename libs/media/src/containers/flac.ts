import type { AudioProperties, CueTrack } from '@ledgerline/domain';
import type { AudioFile, Span } from '../reading/audio-file';
import { hasFields, type TagBlock } from '../reading/tag-block';
import { readTrailingTags, spanBeforeTrailers } from '../tags/trailing-tags';
import { readVorbisComments, type ByteCursor } from '../tags/vorbis-comments';
import type { Container } from './container';
import { parseCueSheetBlock } from './flac-cue-sheet';

export const FLAC_BLOCK = { streamInfo: 0, comments: 4, cueSheet: 5, picture: 6, invalid: 127 };
const TAIL_BYTES = 64 * 1024;
/** What the first read of a file gets in any case. */
const HEAD_BYTES = 64 * 1024;
const SHORTEST_IMAGE_SECONDS = 600;

export function parseStreamInfo(info: Buffer): {
  audio: AudioProperties & { sampleRate: number };
  samples: number;
} {
  const packed = info.readUInt32BE(10);
  const [sampleRate, channels, bitsPerSample] = [
    packed >>> 12,
    ((packed >> 9) & 7) + 1,
    ((packed >> 4) & 31) + 1,
  ];
  return {
    audio: { codec: 'flac', lossless: true, sampleRate, channels, bitsPerSample },
    samples: (packed & 15) * 2 ** 32 + info.readUInt32BE(14),
  };
}

export async function* metadataBlocks(
  file: AudioFile,
  start: number,
): AsyncGenerator<Span & { type: number }> {
  for (let at = start + 4, isLast = false; !isLast;) {
    const header = await file.read(at, 4);
    if (header.length < 4) return;
    const type = header.readUInt8(0) & 0x7f;
    if (type === FLAC_BLOCK.invalid) return;
    isLast = header.readUInt8(0) >= 0x80;
    const end = at + 4 + header.readUIntBE(1, 3);
    yield { type, start: at + 4, end };
    at = end;
  }
}

function cursorOver(file: AudioFile, { start, end }: Span): ByteCursor {
  let at = start;
  return {
    take: (length) => file.readSpan({ start: (at += length) - length, end }, length),
    skip: (length) => void (at += length),
  };
}

/** A file that was encoded to a pipe does not know its length, but its last frame carries its own number. */
export async function samplesByLastFrame(file: AudioFile, blockSize: number): Promise<number | undefined> {
  const tail = await file.read(Math.max(0, file.size - TAIL_BYTES), TAIL_BYTES);
  const sync = Buffer.from([0xff, 0xf8]);
  for (let at = tail.lastIndexOf(sync); at > 0; at = tail.lastIndexOf(sync, at - 1)) {
    const header = tail.subarray(at, at + 16);
    const [, , codes = 0, , lead = 0] = header;
    const numberBytes = Math.max(1, Math.clz32(~(lead << 24)));
    const [sizeCode, rateCode] = [codes >> 4, codes & 15];
    const sizeBytes = sizeCode === 6 ? 1 : sizeCode === 7 ? 2 : 0;
    const length = 4 + numberBytes + sizeBytes + (rateCode === 12 ? 1 : rateCode > 12 ? 2 : 0);
    const number = header.toString('utf8', 4, 4 + numberBytes).codePointAt(0);
    if (number === undefined || number === 0xfffd || header[length] !== crc8(header.subarray(0, length)))
      continue;
    const usualSize = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
    return number * blockSize + (sizeBytes ? header.readUIntBE(4 + numberBytes, sizeBytes) + 1 : usualSize);
  }
  return undefined;
}

export const flac: Container = {
  async read(file, start, leadingTags) {
    const info = await file.read(start + 8, 34);
    const { audio, samples } = parseStreamInfo(info);
    const tags: TagBlock[] = [];
    let hasCover = false;
    let audioStart = start;
    let cueTracks: CueTrack[] | undefined;
    const mayBeImage = samples / audio.sampleRate >= SHORTEST_IMAGE_SECONDS;
    for await (const block of metadataBlocks(file, start)) {
      if (block.type === FLAC_BLOCK.cueSheet)
        cueTracks = parseCueSheetBlock(await file.readSpan(block), audio.sampleRate);
      audioStart = block.end;
      hasCover ||= block.type === FLAC_BLOCK.picture;
      if (block.type === FLAC_BLOCK.comments)
        tags.push((await readVorbisComments(cursorOver(file, block), file.extras)).block);
      if (block.type === FLAC_BLOCK.picture && file.extras?.wantsPicture)
        file.extras.addPictureBlock(await file.readSpan(block));
      // What lies past a song's cover is padding, which is not worth another request.
      if (hasCover && tags.length > 0 && !file.extras?.wantsPicture && !mayBeImage && block.end > HEAD_BYTES)
        break;
    }
    const isTagged = hasFields([...tags, ...leadingTags], ['title']);
    return {
      audio: Object.assign(audio, { container: 'flac', hasCover }),
      seconds:
        (samples || ((await samplesByLastFrame(file, info.readUInt16BE(2))) ?? NaN)) / audio.sampleRate,
      audioBytes: file.size - audioStart,
      tags,
      cueTracks,
      lesserTags: isTagged ? [] : (await readTrailingTags(file, start)).tags,
    };
  },

  async payload(file, start) {
    let audioStart = start;
    for await (const block of metadataBlocks(file, start)) audioStart = block.end;
    return spanBeforeTrailers(file, audioStart);
  },
};

function crc(width: 8 | 16, polynomial: number): (bytes: Uint8Array) => number {
  const mask = 2 ** width - 1;
  const table = Uint16Array.from({ length: 256 }, (_, byte) => {
    let value = byte << (width - 8);
    for (let bit = 0; bit < 8; bit++) value = ((value << 1) ^ (value >> (width - 1) ? polynomial : 0)) & mask;
    return value;
  });
  return (bytes) => {
    let value = 0;
    for (let at = 0; at < bytes.length; at++) {
      value = ((value << 8) & mask) ^ (table[(value >> (width - 8)) ^ (bytes[at] ?? 0)] ?? 0);
    }
    return value;
  };
}

export const crc8 = crc(8, 0x07);
export const crc16 = crc(16, 0x8005);
