import { ID3_HEADER_BYTES, type Id3Frame } from './id3v2-frames';
import { decodeItems, type DecodedItem } from './music-metadata';

const EMPTY_HEADER = Buffer.from('ID3\x04\0\0\0\0\0\0');
/** The parser wants audio after the tag, and an empty FLAC stream is the quickest for it to read. */
const EMPTY_STREAM = Buffer.from('fLaC\x81\0\0\0', 'latin1');

export function toSyncSafe(value: number): number {
  return (value & 0x7f) | ((value & 0x3f80) << 1) | ((value & 0x1fc000) << 2) | ((value & 0xfe00000) << 3);
}

function writeFrame({ id, body }: Id3Frame): Buffer {
  const frame = Buffer.allocUnsafe(10 + body.length);
  frame.write(id, 'latin1');
  frame.writeUInt32BE(toSyncSafe(body.length), 4);
  frame.writeUInt16BE(0, 8);
  frame.set(body, 10);
  return frame;
}

function writeExcerpt(frames: Buffer[]): Buffer {
  const excerpt = Buffer.concat([EMPTY_HEADER, ...frames, EMPTY_STREAM]);
  excerpt.writeUInt32BE(toSyncSafe(excerpt.length - ID3_HEADER_BYTES - EMPTY_STREAM.length), 6);
  return excerpt;
}

/** Frames of every version are decoded as ID3v2.4, where a slash is part of a name and not a separator. */
export function decodeId3Frames(frames: Id3Frame[]): Promise<DecodedItem[]> {
  return decodeItems(frames.map(writeFrame), '.flac', writeExcerpt);
}
