import { chunks, type ByteSource } from '@ledgerline/domain';
import { findAudioStream } from '../containers/ogg';
import { FULL_SEGMENT, HEADER_BYTES, pageAt, parsePage, type OggPage } from '../containers/ogg-pages';
import type { AudioFile } from '../reading/audio-file';
import { damaged, readWhole, TagWriteRefusal, type Splice } from './splice';
import type { TagEdit } from './tag-edit';
import { flacBlock } from './write-flac';
import { rewriteVorbisComments, writePictureComment } from './write-vorbis-comments';

const FIELD = { flags: 5, granule: 6, serial: 14, sequence: 18, checksum: 22, segments: 26 };
const FLAG = { continued: 1, last: 4 };
const SEGMENTS_PER_PAGE = 255;
/** Many pages, of which none is over 64 KiB. */
const RENUMBER_BYTES = 1024 * 1024;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte << 24;
  for (let bit = 0; bit < 8; bit++) value = (value << 1) ^ (value < 0 ? 0x04c11db7 : 0);
  return value;
});

/** The checksum of a page whose own checksum field is zero. */
function checksumOf(page: Buffer): number {
  let value = 0;
  for (let at = 0; at < page.length; at++)
    value = (value << 8) ^ (CRC_TABLE[(value >>> 24) ^ (page[at] ?? 0)] ?? 0);
  return value;
}

/** The pages that hold the comments, up to the first on which a packet ends last. */
async function commentPages(file: AudioFile, opening: OggPage): Promise<OggPage[]> {
  const pages: OggPage[] = [];
  for (let last = opening; pages.length === 0 || (last.segments.at(-1) ?? FULL_SEGMENT) === FULL_SEGMENT;) {
    const page = await pageAt(file, last.end);
    if (!page) throw damaged('header');
    if (page.serial !== opening.serial || page.granule > 0) {
      throw new TagWriteRefusal(
        'its comments are mixed with audio or with another stream. Edit it with another tagger',
      );
    }
    pages.push((last = page));
  }
  return pages;
}

function packetsIn(body: Buffer, segments: Buffer): Buffer[] {
  const packets: Buffer[] = [];
  let [start, end] = [0, 0];
  for (const length of segments) {
    end += length;
    if (length < FULL_SEGMENT) packets.push(body.subarray(start, (start = end)));
  }
  return packets;
}

function paginate(packets: Buffer[], serial: number, firstSequence: number): Buffer[] {
  const segments = packets.flatMap((packet) =>
    Array.from({ length: Math.floor(packet.length / FULL_SEGMENT) + 1 }, (_, index) =>
      packet.subarray(index * FULL_SEGMENT, (index + 1) * FULL_SEGMENT),
    ),
  );
  return chunks(segments, SEGMENTS_PER_PAGE).map((own, index) => {
    const lengths = Buffer.from(own.map(({ length }) => length));
    const page = Buffer.concat([Buffer.alloc(HEADER_BYTES), lengths, ...own]);
    page.write('OggS');
    if (segments[index * SEGMENTS_PER_PAGE - 1]?.length === FULL_SEGMENT) page[FIELD.flags] = FLAG.continued;
    if (lengths.every((length) => length === FULL_SEGMENT)) page.writeBigInt64LE(-1n, FIELD.granule);
    page.writeUInt32LE(serial, FIELD.serial);
    page.writeUInt32LE((firstSequence + index) >>> 0, FIELD.sequence);
    page[FIELD.segments] = own.length;
    page.writeInt32LE(checksumOf(page), FIELD.checksum);
    return page;
  });
}

/** A page that was damaged stays recognisably so: its checksum is off by as much as before. */
function shiftSequence(page: Buffer, shift: number): void {
  const stored = page.readInt32LE(FIELD.checksum);
  page.writeInt32LE(0, FIELD.checksum);
  const error = stored ^ checksumOf(page);
  page.writeUInt32LE((page.readUInt32LE(FIELD.sequence) + shift) >>> 0, FIELD.sequence);
  page.writeInt32LE(checksumOf(page) ^ error, FIELD.checksum);
}

/** The rest of the file, with the stream's pages numbered on from its new header pages. */
async function* renumbered(
  source: ByteSource,
  from: number,
  serial: number,
  shift: number,
): AsyncGenerator<Buffer> {
  let hasEnded = false;
  for (let position = from; position < source.size;) {
    const bytes = Buffer.from(await source.read(position, RENUMBER_BYTES));
    let at = 0;
    while (!hasEnded) {
      const page = parsePage(bytes.subarray(at), at);
      if (!page || page.end > bytes.length) break;
      if (page.serial === serial) {
        shiftSequence(bytes.subarray(at, page.end), shift);
        hasEnded = (bytes.readUInt8(at + FIELD.flags) & FLAG.last) !== 0;
      }
      at = page.end;
    }
    if (at === 0 && !hasEnded && bytes.includes('OggS', 1)) throw damaged('audio');
    const done = at === 0 ? bytes : bytes.subarray(0, at);
    yield done;
    position += done.length;
  }
}

export async function spliceOgg(file: AudioFile, start: number, edit: TagEdit): Promise<Splice[]> {
  const stream = await findAudioStream(file, start);
  if (!stream) throw damaged('header');
  const { page: opening, commentPrefix, audio } = stream;
  const pages = await commentPages(file, opening);
  const span = { start: opening.end, end: pages.at(-1)?.end ?? opening.end };
  const stored = await readWhole(file, span, 'list of comments');
  const body = Buffer.concat(
    pages.map((page) => stored.subarray(page.start - span.start, page.end - span.start)),
  );
  const [packet, ...others] = packetsIn(body, Buffer.concat(pages.map((page) => page.segments)));
  if (!packet) throw damaged('header');

  const comments = rewriteVorbisComments(packet.subarray(commentPrefix), edit, writePictureComment);
  const rewritten =
    audio.codec === 'flac'
      ? flacBlock(packet.readUInt8(), comments)
      : Buffer.concat([packet.subarray(0, commentPrefix), comments]);
  const fresh = paginate([rewritten, ...others], opening.serial, stored.readUInt32LE(FIELD.sequence));
  const shift = fresh.length - pages.length;
  const rest: Splice = {
    start: span.end,
    end: file.size,
    bytes: (source) => renumbered(source, span.end, opening.serial, shift),
  };
  return [{ ...span, bytes: Buffer.concat(fresh) }, ...(shift === 0 ? [] : [rest])];
}
