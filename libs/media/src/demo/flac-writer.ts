import { crc16, crc8 } from '../containers/flac';

export interface FlacContent {
  /** One channel. */
  samples: Int16Array;
  sampleRate: number;
  comments: readonly (readonly [name: string, value: string])[];
  pngCover?: Buffer;
}

const BLOCK_SAMPLES = 4096;
const FRONT_COVER = 3;

/** Writes a valid FLAC file that stores its samples uncompressed, so that no encoder is needed. */
export function writeFlac({ samples, sampleRate, comments, pngCover }: FlacContent): Buffer {
  const parts = [
    Buffer.from('fLaC'),
    metadataBlock(0, streamInfo(sampleRate, samples.length), false),
    metadataBlock(4, commentList(comments), !pngCover),
  ];
  if (pngCover) parts.push(metadataBlock(6, picture(pngCover), true));
  for (let start = 0; start < samples.length; start += BLOCK_SAMPLES) {
    parts.push(frame(start / BLOCK_SAMPLES, samples.subarray(start, start + BLOCK_SAMPLES)));
  }
  return Buffer.concat(parts);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function metadataBlock(type: number, body: Buffer, isLast: boolean): Buffer {
  return Buffer.concat([uint32((type + (isLast ? 0x80 : 0)) * 2 ** 24 + body.length), body]);
}

function streamInfo(sampleRate: number, sampleCount: number): Buffer {
  const info = Buffer.alloc(34);
  info.writeUInt16BE(BLOCK_SAMPLES, 0);
  info.writeUInt16BE(BLOCK_SAMPLES, 2);
  info.writeBigUInt64BE((BigInt(sampleRate) << 44n) | (15n << 36n) | BigInt(sampleCount), 10);
  return info;
}

function commentList(comments: FlacContent['comments']): Buffer {
  const sized = (text: string): Buffer[] => [uint32(Buffer.byteLength(text)).reverse(), Buffer.from(text)];
  return Buffer.concat([
    ...sized('Ledgerline'),
    uint32(comments.length).reverse(),
    ...comments.flatMap(([name, value]) => sized(`${name}=${value}`)),
  ]);
}

function picture(png: Buffer): Buffer {
  const type = Buffer.from('image/png');
  const widthAndHeight = png.subarray(16, 24);
  const [noDescription, colourDepth, noPalette] = [uint32(0), uint32(24), uint32(0)];
  return Buffer.concat([
    ...[uint32(FRONT_COVER), uint32(type.length), type, noDescription],
    ...[widthAndHeight, colourDepth, noPalette, uint32(png.length), png],
  ]);
}

function frame(index: number, samples: Int16Array): Buffer {
  const lastSample = samples.length - 1;
  // Sync, a 16-bit block size, the stream's rate, mono and 16 bits; frame numbers are coded like UTF-8.
  const header = Buffer.from([
    ...[0xff, 0xf8, 0x70, 0x08],
    ...Buffer.from(String.fromCodePoint(index)),
    ...[lastSample >> 8, lastSample & 0xff],
  ]);
  const verbatimSubframe = 0x02;
  const bytes = Buffer.concat(
    [header, Buffer.from([crc8(header), verbatimSubframe])],
    header.length + 4 + samples.byteLength,
  );
  const body = bytes.subarray(header.length + 2, -2);
  body.set(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
  body.swap16();
  bytes.writeUInt16BE(crc16(bytes.subarray(0, -2)), bytes.length - 2);
  return bytes;
}
