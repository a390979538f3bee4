import { inflateSync } from 'node:zlib';
import type { AudioFile } from '../reading/audio-file';
import { ascii, decodeText } from '../reading/bytes';
import { MAX_VALUE_BYTES, MAX_VALUES } from '../reading/tag-block';

export const ID3_HEADER_BYTES = 10;

export interface Id3Header {
  version: number;
  flags: number;
  /** Of the whole tag, with its header and footer. */
  length: number;
}

export interface Id3Frame {
  /** As ID3v2.3 and ID3v2.4 spell it. */
  id: string;
  body: Buffer;
}

export const TAG_FLAGS = { unsynchronised: 0x80, extended: 0x40, footer: 0x10 };
export const FRAME_FLAGS = {
  v3: { compressed: 0x80, encrypted: 0x40, grouped: 0x20, unsynchronised: 0, sized: 0x80 },
  v4: { compressed: 0x08, encrypted: 0x04, grouped: 0x40, unsynchronised: 0x02, sized: 0x01 },
};

export const VERSION_2_IDS = new Map(
  Object.entries({
    TT2: 'TIT2',
    TP1: 'TPE1',
    TP2: 'TPE2',
    TAL: 'TALB',
    TCO: 'TCON',
    TCM: 'TCOM',
    TYE: 'TYER',
    TOR: 'TORY',
    TRK: 'TRCK',
    TPA: 'TPOS',
    TCP: 'TCMP',
    TXX: 'TXXX',
    COM: 'COMM',
    PIC: 'APIC',
    TDA: 'TDAT',
    TIM: 'TIME',
    ULT: 'USLT',
    SLT: 'SYLT',
    UFI: 'UFID',
    TT1: 'TIT1',
    TP3: 'TPE3',
    TPB: 'TPUB',
    TRC: 'TSRC',
    TBP: 'TBPM',
    TST: 'TSOT',
    TSP: 'TSOP',
    TSA: 'TSOA',
    TS2: 'TSO2',
    TSC: 'TSOC',
    GP1: 'GRP1',
    MVN: 'MVNM',
    MVI: 'MVIN',
  }),
);

/** Some taggers pad the three-letter ids of ID3v2.2 into later versions. */
const FRAME_ID = /^[A-Z0-9]{3}[A-Z0-9 \0]?$/;

export function syncSafe(value: number): number {
  return (value & 0x7f) | ((value >> 1) & 0x3f80) | ((value >> 2) & 0x1fc000) | ((value >> 3) & 0xfe00000);
}

export function toSyncSafe(value: number): number {
  return (value & 0x7f) | ((value & 0x3f80) << 1) | ((value & 0x1fc000) << 2) | ((value & 0xfe00000) << 3);
}

/** Reads a header, or with `3DI` the footer that a tag at the end of a file has. */
export function parseId3Header(bytes: Buffer, magic: 'ID3' | '3DI' = 'ID3'): Id3Header | null {
  if (bytes.length < ID3_HEADER_BYTES || ascii(bytes, 0, 3) !== magic) return null;
  const [version, flags] = [bytes.readUInt8(3), bytes.readUInt8(5)];
  if (version < 2 || version > 4) return null;
  const envelope = ID3_HEADER_BYTES * (version === 4 && flags & TAG_FLAGS.footer ? 2 : 1);
  return { version, flags, length: envelope + syncSafe(bytes.readUInt32BE(6)) };
}

function resynchronise(bytes: Buffer): Buffer {
  const plain = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== 0 || bytes[at - 1] !== 0xff) plain[length++] = bytes[at] ?? 0;
  }
  return plain.subarray(0, length);
}

function plainBody(stored: Buffer, frameFlags: number, tag: Id3Header, most: number): Buffer | null {
  const flags = tag.version === 4 ? FRAME_FLAGS.v4 : FRAME_FLAGS.v3;
  if (frameFlags & flags.encrypted) return null;
  const isUnsynchronised =
    tag.version === 4 && (frameFlags & flags.unsynchronised || tag.flags & TAG_FLAGS.unsynchronised);
  const prefix = (frameFlags & flags.grouped ? 1 : 0) + (frameFlags & flags.sized ? 4 : 0);
  const body = (isUnsynchronised ? resynchronise(stored) : stored).subarray(prefix);
  try {
    return frameFlags & flags.compressed ? inflateSync(body, { maxOutputLength: most }) : body;
  } catch {
    return null;
  }
}

type ReadBody = (at: number, length: number) => Promise<Buffer> | Buffer;

/** Reads the bytes after the tag's header. A tag's text mostly lies in the first few kilobytes. */
async function openBody(file: AudioFile, start: number, tag: Id3Header): Promise<ReadBody> {
  const size = tag.length - ID3_HEADER_BYTES;
  if (tag.version < 4 && tag.flags & TAG_FLAGS.unsynchronised) {
    const whole = resynchronise(await file.readSpan({ start, end: start + size }));
    return (at, length) => whole.subarray(at, at + length);
  }
  const first = await file.read(start, Math.min(size, 8192));
  return (at, length) => {
    const end = Math.min(at + length, size);
    return end <= first.length ? first.subarray(at, end) : file.read(start + at, end - at);
  };
}

/** iTunes once wrote plain sizes in ID3v2.4. The right reading is the one that leads to another frame. */
async function version4Size(read: ReadBody, bodyStart: number, stored: number): Promise<number> {
  if (stored < 0x80 || stored & 0x80808080) return stored;
  const isBoundary = (next: Buffer): boolean =>
    FRAME_ID.test(ascii(next, 0, 4)) || next.every((byte) => byte === 0);
  if (isBoundary(await read(bodyStart + syncSafe(stored), 4))) return syncSafe(stored);
  return isBoundary(await read(bodyStart + stored, 4)) ? stored : syncSafe(stored);
}

/** Where a frame's stored body lies, counted from the end of the tag's header. */
export interface FrameSpan {
  /** As ID3v2.3 and ID3v2.4 spell it; empty for an older frame that is of no use here. */
  id: string;
  header: Buffer;
  at: number;
  size: number;
}

export interface Id3Tag {
  header: Id3Header;
  /** Up to any damage. The last may claim more bytes than the tag has. */
  entries: FrameSpan[];
  /** Where the frames begin, after any extended header. */
  framesAt: number;
  read: ReadBody;
}

export async function openId3Tag(file: AudioFile, position: number): Promise<Id3Tag | null> {
  const tag = parseId3Header(await file.read(position, ID3_HEADER_BYTES));
  if (!tag) return null;
  const read = await openBody(file, position + ID3_HEADER_BYTES, tag);
  const [idLength, headerLength] = tag.version === 2 ? [3, 6] : [4, 10];

  let framesAt = 0;
  const opening = await read(0, 4);
  if (tag.flags & TAG_FLAGS.extended && opening.length === 4 && opening[0] === 0) {
    framesAt = tag.version === 4 ? syncSafe(opening.readUInt32BE(0)) : opening.readUInt32BE(0) + 4;
  }
  const entries: FrameSpan[] = [];
  for (let at = framesAt; entries.length < MAX_VALUES * 16;) {
    const header = await read(at, headerLength);
    const storedId = ascii(header, 0, idLength);
    if (header.length < headerLength || !FRAME_ID.test(storedId)) break;
    const id = storedId.charAt(3) > ' ' ? storedId : (VERSION_2_IDS.get(storedId.slice(0, 3)) ?? '');
    const storedSize = header.readUIntBE(idLength, idLength);
    at += headerLength;
    const size = tag.version === 4 ? await version4Size(read, at, storedSize) : storedSize;
    entries.push({ id, header, at, size });
    at += size;
  }
  return { header: tag, entries, framesAt, read };
}

/** A frame's body without its encodings, cut after about `most` bytes. Null if it is damaged, encrypted or empty. */
export async function readFrameBody(
  tag: Id3Tag,
  { header, at, size }: FrameSpan,
  most = MAX_VALUE_BYTES,
): Promise<Buffer | null> {
  if (at + size > tag.header.length) return null;
  const body = plainBody(await tag.read(at, Math.min(size, most + 1)), header[9] ?? 0, tag.header, most);
  return body && body.length > 1 ? body : null;
}

export const ID3_ENCODING = { latin1: 0, utf16: 1, utf16BigEndian: 2, utf8: 3 };

/** Reads the fields of a frame's body in turn. Its first byte names the encoding of its text. */
export class FrameFields {
  private at = 1;
  private readonly isWide: boolean;
  /** A string without a byte-order mark goes by the last one that had it. */
  private isBigEndian: boolean;

  constructor(private readonly body: Buffer) {
    this.isBigEndian = body[0] === ID3_ENCODING.utf16BigEndian;
    this.isWide = this.isBigEndian || body[0] === ID3_ENCODING.utf16;
  }

  get isAtEnd(): boolean {
    return this.at >= this.body.length;
  }

  bytes(length = this.body.length): Buffer {
    return this.body.subarray(this.at, (this.at += length));
  }

  /** A string of single bytes, whatever the frame's encoding. */
  narrowText(): string {
    const nul = this.body.indexOf(0, this.at);
    const bytes = this.body.subarray(this.at, nul < 0 ? undefined : nul);
    this.at += bytes.length + 1;
    return decodeText(bytes);
  }

  text(): string {
    if (!this.isWide) return this.narrowText();
    let end = this.at;
    while (end + 2 <= this.body.length && this.body.readUInt16BE(end) !== 0) end += 2;
    const bytes = Buffer.from(this.body.subarray(this.at, end));
    this.at = end + 2;
    const mark = bytes.toString('hex', 0, 2);
    if (mark === 'feff' || mark === 'fffe') this.isBigEndian = mark === 'feff';
    return (this.isBigEndian ? bytes.swap16() : bytes).toString('utf16le').replace(/^\uFEFF/, '');
  }
}

export const MUSICBRAINZ_OWNER = 'http://musicbrainz.org';

/** The recording id in the body of a UFID frame. Undefined if the frame has another owner. */
export function recordingIdIn(body: Buffer): string | undefined {
  const owner = /^https?:\/\/musicbrainz\.org\/?\0/.exec(body.toString('latin1'))?.[0];
  return owner && decodeText(body.subarray(owner.length));
}

/** The frames that can hold a field. iTunes added those for a grouping and a movement. */
export const FIELD_FRAME = /^(T|COMM|UFID|GRP1|MVNM|MVIN)/;

/** `TIT1` is the grouping, but iTunes keeps the work there, beside its own frames. `names` are those of a tag's frames. */
export function keepsWorkAsItunes(names: readonly string[]): boolean {
  return names.some((name) => /^(GRP1|MVNM|MVIN)$/.test(name)) && !names.some((name) => /^work$/i.test(name));
}
