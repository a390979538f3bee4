import type { AudioProperties } from '@ledgerline/domain';
import type { AudioFile } from '../reading/audio-file';
import { ascii } from '../reading/bytes';
import type { ExtraTags } from '../reading/extra-tags';
import { readVorbisComments } from '../tags/vorbis-comments';
import type { Container } from './container';
import { FLAC_BLOCK, parseStreamInfo } from './flac';
import { FULL_SEGMENT, lastPages, OggPackets, pageAt, type OggPage } from './ogg-pages';

const KIB = 1024;
const OPUS_RATE = 48_000;
/** A page can be 64 KiB long, and tags of another kind may follow the last. */
const TAIL_SEARCHES = [64 * KIB, 512 * KIB];
const NEAR_START = 32 * KIB;
const LOW_BITRATE = 64_000;
const LONGEST_PAGE_SECONDS = 30;
const SAMPLE = { opening: 256 * KIB, closing: 16 * KIB, closingSearch: 160 * KIB };

interface Stream {
  page: OggPage;
  audio: AudioProperties & { sampleRate: number };
  /** The bytes before the comments in their packet. */
  commentPrefix: number;
  preSkip?: number;
}

function describeCodec(header: Buffer): Omit<Stream, 'page'> | null {
  const magic = ascii(header, 0, 8);
  if (magic.startsWith('\x01vorbis')) {
    const [most, bitrate, least] = [header.readInt32LE(16), header.readInt32LE(20), header.readInt32LE(24)];
    const vbr = !(most > 0 && most === least);
    const audio = { codec: 'vorbis', channels: header[11], sampleRate: header.readUInt32LE(12), vbr };
    return { audio: { ...audio, bitrate: bitrate > 0 ? bitrate : undefined }, commentPrefix: 7 };
  }
  if (magic === 'OpusHead') {
    return {
      audio: { codec: 'opus', channels: header[9], sampleRate: OPUS_RATE },
      commentPrefix: 8,
      preSkip: header.readUInt16LE(10),
    };
  }
  if (magic === 'Speex   ') {
    return {
      audio: { codec: 'speex', channels: header[48], sampleRate: header.readUInt32LE(36) },
      commentPrefix: 0,
    };
  }
  return magic.startsWith('\x7fFLAC')
    ? { audio: parseStreamInfo(header.subarray(17)).audio, commentPrefix: 4 }
    : null;
}

export async function findAudioStream(file: AudioFile, start: number): Promise<Stream | null> {
  for (let page = await pageAt(file, start); page?.opensStream; page = await pageAt(file, page.end)) {
    const codec = describeCodec(await file.readSpan(page));
    if (codec) return { ...codec, page };
  }
  return null;
}

async function firstAudioPage(file: AudioFile, opening: OggPage): Promise<OggPage | null> {
  let page = await pageAt(file, opening.end);
  while (page && !(page.serial === opening.serial && page.granule > 0)) page = await pageAt(file, page.end);
  return page;
}

/** The samples in the Opus packets that end on a page; each packet's first bytes give its length in time. */
function opusSamplesIn({ segments }: OggPage, body: Buffer): number {
  let [samples, start, end] = [0, 0, 0];
  for (const length of segments) {
    end += length;
    if (length === FULL_SEGMENT) continue;
    const [contents = 0, count = 0] = body.subarray(start, end);
    const mode = contents >> 3;
    const frameMs =
      mode < 12 ? [10, 20, 40, 60][mode & 3] : mode < 16 ? 10 << (mode & 1) : 2.5 * 2 ** (mode & 3);
    const frames = [1, 2, 2, count & 0x3f][contents & 3];
    samples += ((frameMs ?? 0) * (frames ?? 0) * OPUS_RATE) / 1000;
    start = end;
  }
  return samples;
}

/** An excerpt or a recorded broadcast may go on counting samples from where its source began. */
async function firstSample(file: AudioFile, { page: opening, audio }: Stream): Promise<number> {
  const page = await firstAudioPage(file, opening);
  if (!page) return 0;
  if (audio.codec === 'opus')
    return Math.max(0, page.granule - opusSamplesIn(page, await file.readSpan(page)));
  return page.granule > LONGEST_PAGE_SECONDS * audio.sampleRate ? page.granule : 0;
}

async function measureSeconds(
  file: AudioFile,
  stream: Stream,
  audioBytes: number,
): Promise<number | undefined> {
  const { sampleRate, bitrate } = stream.audio;
  for (const length of TAIL_SEARCHES) {
    const pages = await lastPages(file, stream.page.end, length);
    const last = pages.findLast(({ serial, granule }) => serial === stream.page.serial && granule > 0);
    if (!last) continue;
    const samples = last.granule - (stream.preSkip ?? 0);
    // The first audio lies past the cover, so with a cover it is fetched only if the file is too small for its length.
    const isPlausible = (audioBytes * 8 * sampleRate) / samples > (bitrate ?? LOW_BITRATE) / 2;
    const first = isPlausible && file.size - audioBytes > NEAR_START ? 0 : await firstSample(file, stream);
    return (first < samples ? samples - first : samples) / sampleRate;
  }
  // Streams chained one after another each count from zero, so only an estimate is cheap.
  return bitrate ? (audioBytes * 8) / bitrate : undefined;
}

async function hasPictureBlock(packets: OggPackets, extras?: ExtraTags): Promise<boolean> {
  for (;;) {
    await packets.nextPacket();
    const type = ((await packets.take(1))[0] ?? FLAC_BLOCK.invalid) & 0x7f;
    if (type === FLAC_BLOCK.picture && extras?.wantsPicture) {
      extras.addPictureBlock(await packets.take((await packets.take(3)).readUIntBE(0, 3)));
    }
    if (type === FLAC_BLOCK.picture || type === FLAC_BLOCK.invalid) return type === FLAC_BLOCK.picture;
  }
}

export const ogg: Container = {
  async read(file, start) {
    const stream = await findAudioStream(file, start);
    if (!stream) return null;
    const packets = new OggPackets(file, stream.page);
    packets.skip(stream.commentPrefix);
    const { block, length } = await readVorbisComments(packets, file.extras);
    const hasCover = stream.audio.codec === 'flac' && (await hasPictureBlock(packets, file.extras));
    const audioBytes = file.size - start - length;
    return {
      audio: { container: 'ogg', lossless: false, hasCover, ...stream.audio },
      seconds: await measureSeconds(file, stream, audioBytes),
      audioBytes,
      tags: [block],
    };
  },

  /** Taggers renumber the pages and may cut them anew, so only the bytes inside them count. */
  async payload(file, start) {
    const stream = await findAudioStream(file, start);
    const first = stream && (await firstAudioPage(file, stream.page));
    if (!first) return [];
    const opening: Buffer[] = [];
    let length = 0;
    for (
      let page: OggPage | null = first;
      page && length < SAMPLE.opening;
      page = await pageAt(file, page.end)
    ) {
      opening.push(await file.readSpan(page));
      length += page.end - page.start;
    }
    const closing: Buffer[] = [];
    if (length >= SAMPLE.opening) {
      for (const page of await lastPages(file, first.end, SAMPLE.closingSearch))
        closing.push(await file.readSpan(page));
    }
    return Buffer.concat([
      Buffer.concat(opening).subarray(0, SAMPLE.opening),
      Buffer.concat(closing).subarray(-SAMPLE.closing),
    ]);
  },
};
