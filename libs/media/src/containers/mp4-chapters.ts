import { chunks, MAX_CHAPTERS, type ChapterMark } from '@ledgerline/domain';
import { unlessDamaged, type AudioFile, type Span } from '../reading/audio-file';
import { ascii, decodeText, uint64BE } from '../reading/bytes';
import { boxesIn, findBox, readBox } from './mp4-boxes';

/** Nero's list counts its chapters in one byte. */
const FULL_NERO_LIST = 255;
const NERO_TICKS_PER_MS = 10_000;
const LONGEST_TITLE_BYTES = 1024;
const LONGEST_TABLE_BYTES = 16 + 12 * MAX_CHAPTERS;
/** The titles of a text track lie all over the file, and on Drive each costs a request. */
const TITLES_AT_ONCE = 8;

async function neroChapters(file: AudioFile, movie: Span): Promise<ChapterMark[]> {
  const box = await findBox(file, movie, 'udta', 'chpl');
  if (!box) return [];
  const list = await file.readSpan(box, FULL_NERO_LIST * 265);
  const marks: ChapterMark[] = [];
  let at = list[0] === 0 ? 5 : 9;
  for (let left = list.readUInt8(at - 1); left > 0 && at + 9 <= list.length; left--) {
    const end = at + 9 + list.readUInt8(at + 8);
    marks.push({
      startMs: uint64BE(list, at) / NERO_TICKS_PER_MS,
      title: decodeText(list.subarray(at + 9, end)),
    });
    at = end;
  }
  return marks;
}

/** The media of the text track that another track names as its chapters. A second such track may hold pictures. */
async function findChapterMedia(file: AudioFile, movie: Span): Promise<Span | null> {
  const named = new Set<number>();
  const texts = new Map<number, Span>();
  for await (const track of boxesIn(file, movie)) {
    const media = track.type === 'trak' ? await findBox(file, track, 'mdia') : null;
    if (!media) continue;
    const ids = await readBox(file, track, 'tref', 'chap');
    for (let at = 0; at + 4 <= ids.length; at += 4) named.add(ids.readUInt32BE(at));
    if (!/^(text|sbtl)$/.test(ascii(await readBox(file, media, 'hdlr'), 8, 4))) continue;
    const header = await readBox(file, track, 'tkhd');
    texts.set(header.readUInt32BE(header[0] === 1 ? 20 : 12), media);
  }
  return [...texts].find(([id]) => named.has(id))?.[1] ?? null;
}

/** The rows of a table that follows a version and a count. */
function rowsOf(table: Buffer, rowBytes: number, from = 8): Buffer[] {
  const count = Math.min(
    table.readUInt32BE(from - 4),
    Math.floor((table.length - from) / rowBytes),
    MAX_CHAPTERS,
  );
  return Array.from({ length: count }, (_, row) => table.subarray(from + row * rowBytes));
}

/** Where each sample lies, and when it begins in the track's ticks. */
async function samplesOf(file: AudioFile, media: Span): Promise<{ position: number; ticks: number }[]> {
  const table = async (type: string): Promise<Buffer> => {
    const box = await findBox(file, media, 'minf', 'stbl', type);
    return box ? file.readSpan(box, LONGEST_TABLE_BYTES) : Buffer.alloc(12);
  };
  const lengths = rowsOf(await table('stts'), 8).flatMap((run) =>
    Array<number>(Math.min(run.readUInt32BE(0), MAX_CHAPTERS)).fill(run.readUInt32BE(4)),
  );
  const sizeTable = await table('stsz');
  const sizes = rowsOf(sizeTable, 4, 12).map((row) => row.readUInt32BE(0));
  const runs = rowsOf(await table('stsc'), 12);
  const offsets = [
    ...rowsOf(await table('stco'), 4).map((row) => row.readUInt32BE(0)),
    ...rowsOf(await table('co64'), 8).map((row) => uint64BE(row, 0)),
  ];
  const samples: { position: number; ticks: number }[] = [];
  const count = Math.min(lengths.length, MAX_CHAPTERS);
  let ticks = 0;
  for (const [chunk, offset] of offsets.entries()) {
    let left = runs.findLast((run) => run.readUInt32BE(0) <= chunk + 1)?.readUInt32BE(4) ?? 0;
    for (let position = offset; left > 0 && samples.length < count; left--) {
      const at = samples.push({ position, ticks }) - 1;
      position += sizeTable.readUInt32BE(4) || (sizes[at] ?? 0);
      ticks += lengths[at] ?? 0;
    }
  }
  return samples;
}

function titleIn(sample: Buffer): string {
  const text = Buffer.from(sample.subarray(2, 2 + (sample.length < 2 ? 0 : sample.readUInt16BE(0))));
  const mark = text.toString('hex', 0, 2);
  if (mark !== 'feff' && mark !== 'fffe') return decodeText(text);
  const wide = text.subarray(2, text.length & ~1);
  return (mark === 'feff' ? wide.swap16() : wide).toString('utf16le');
}

async function quickTimeChapters(file: AudioFile, movie: Span): Promise<ChapterMark[]> {
  const media = await findChapterMedia(file, movie);
  if (!media) return [];
  const timing = await readBox(file, media, 'mdhd');
  const scale = timing.readUInt32BE(timing[0] === 1 ? 20 : 12);
  const marks: ChapterMark[] = [];
  for (const some of chunks(await samplesOf(file, media), TITLES_AT_ONCE)) {
    const reading = some.map(async ({ position, ticks }) => ({
      startMs: (ticks * 1000) / scale,
      title: titleIn(await file.read(position, LONGEST_TITLE_BYTES)),
    }));
    marks.push(...(await Promise.all(reading)));
  }
  return marks;
}

/** Nero's list is read at one go, so it comes first unless it may be cut short. */
export async function readMp4Chapters(file: AudioFile, start: number): Promise<ChapterMark[]> {
  const movie = await findBox(file, { start, end: file.size }, 'moov');
  if (!movie) return [];
  const listed = (await unlessDamaged(neroChapters(file, movie))) ?? [];
  if (listed.length > 1 && listed.length < FULL_NERO_LIST) return listed;
  const tracked = (await unlessDamaged(quickTimeChapters(file, movie))) ?? [];
  return tracked.length > listed.length ? tracked : listed;
}
