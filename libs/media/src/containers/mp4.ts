import { unlessDamaged, type AudioFile, type Span } from '../reading/audio-file';
import { ascii, uint64BE } from '../reading/bytes';
import type { Container } from './container';
import { boxesIn, findBox, readBox } from './mp4-boxes';
import { describeSampleEntry } from './mp4-codecs';
import { readItunesTags } from './mp4-tags';

const LAST_FRAGMENT_SEARCH = 512 * 1024;
const UNKNOWN_DURATION = 0xffffffff;

async function findSoundMedia(file: AudioFile, movie: Span): Promise<Span | null> {
  for await (const box of boxesIn(file, movie)) {
    const media = box.type === 'trak' ? await findBox(file, box, 'mdia') : null;
    if (media && ascii(await readBox(file, media, 'hdlr'), 8, 4) === 'soun') return media;
  }
  return null;
}

function parseTiming(header: Buffer): { scale: number; ticks: number } {
  if (header[0] === 1) return { scale: header.readUInt32BE(20), ticks: uint64BE(header, 24) };
  return { scale: header.readUInt32BE(12), ticks: header.readUInt32BE(16) % UNKNOWN_DURATION };
}

/** The time at which a fragment ends. Its fields are present or not by flags. */
async function fragmentEnd(file: AudioFile, fragment: Span, movie: Span): Promise<number> {
  const [header, time] = [
    await readBox(file, fragment, 'traf', 'tfhd'),
    await readBox(file, fragment, 'traf', 'tfdt'),
  ];
  const runBox = await findBox(file, fragment, 'traf', 'trun');
  const run = await file.readSpan(runBox ?? { start: 0, end: 0 });
  const [headerFlags, runFlags, count] = [header.readUInt32BE(0), run.readUInt32BE(0), run.readUInt32BE(4)];
  const bytesFor = (flags: number, present: number[]): number =>
    4 * present.filter((flag) => flags & flag).length;
  let ticks = time[0] === 1 ? uint64BE(time, 4) : time.readUInt32BE(4);
  if (runFlags & 0x100) {
    const [first, step] = [8 + bytesFor(runFlags, [1, 4]), bytesFor(runFlags, [0x100, 0x200, 0x400, 0x800])];
    for (let sample = 0; sample < count; sample++) ticks += run.readUInt32BE(first + sample * step);
    return ticks;
  }
  const sampleTicks =
    headerFlags & 8
      ? header.readUInt32BE(8 + (headerFlags & 1 ? 8 : 0) + bytesFor(headerFlags, [2]))
      : (await readBox(file, movie, 'mvex', 'trex')).readUInt32BE(12);
  return ticks + count * sampleTicks;
}

/** A file written as a stream has its length only in its last fragment. */
async function fragmentedTicks(file: AudioFile, movie: Span): Promise<number> {
  const from = Math.max(movie.end, file.size - LAST_FRAGMENT_SEARCH);
  const at = (await file.read(from, LAST_FRAGMENT_SEARCH)).lastIndexOf('moof\0\0\0\x10mfhd');
  let last: Span | undefined;
  for await (const box of boxesIn(file, { start: at < 4 ? movie.end : from + at - 4, end: file.size })) {
    if (box.type === 'moof') last = box;
  }
  return last ? fragmentEnd(file, last, movie) : NaN;
}

export const mp4: Container = {
  async read(file, start) {
    const movie = await findBox(file, { start, end: file.size }, 'moov');
    const media = movie && (await findSoundMedia(file, movie));
    if (!movie || !media) return null;
    const { scale, ticks } = parseTiming(await readBox(file, media, 'mdhd'));
    const audio = describeSampleEntry(await readBox(file, media, 'minf', 'stbl', 'stsd'));
    const isFragmented = ticks === 0 || (await findBox(file, movie, 'mvex')) !== null;
    const allTicks = (isFragmented && (await unlessDamaged(fragmentedTicks(file, movie)))) || ticks || NaN;
    return {
      audio: { ...audio, container: 'mp4' },
      seconds: allTicks / scale,
      audioBytes: file.size - (movie.end - movie.start),
      tags: [await readItunesTags(file, movie)],
    };
  },

  async payload(file, start) {
    const spans: Span[] = [];
    for await (const box of boxesIn(file, { start, end: file.size }))
      if (box.type === 'mdat') spans.push(box);
    return spans;
  },
};
