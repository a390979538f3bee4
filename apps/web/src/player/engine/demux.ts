import {
  ADTS,
  CustomSource,
  EncodedPacketSink,
  FLAC,
  Input,
  MP3,
  MP4,
  OGG,
  QTFF,
  ReadableStreamSource,
} from 'mediabunny';
import type { AudioCodec, EncodedPacket, InputFormat, Source } from 'mediabunny';
import { request } from '../../api/client';
import { bytesOf, joinBytes, numberAt, textAt, WHOLE_FILE, type Excerpt } from './bytes';
import { flacExcerpt } from './flac-excerpt';
import { mp3Excerpt } from './mp3-excerpt';
import { patiently, RemoteFile } from './remote-file';
import { streamUrl, type Rendition } from './ways';

export const OPUS_RATE = 48_000;
/** Where the fields of an Opus header are. */
export const OPUS_HEAD = { preSkip: 10, inputRate: 12, gain: 16 };

const CACHE_BYTES = 2 ** 22;
const LONGEST_OGG_PAGE = 65_307;
/** A decoder needs the packets just before the first one that is heard. */
const RUN_UP_SECONDS = 0.2;

const FORMATS: Readonly<Record<string, InputFormat[]>> = {
  flac: [FLAC],
  mpeg: [MP3],
  ogg: [OGG],
  mp4: [MP4, QTFF],
  adts: [ADTS],
};

/** A track's compressed packets. Once shifted, their times count from the first sample of music. */
export interface Demuxed {
  codec: AudioCodec;
  config: AudioDecoderConfig;
  /** What to add to a packet's time to have the time in the track. */
  shift: number;
  first: EncodedPacket;
  after(packet: EncodedPacket): Promise<EncodedPacket | null>;
  /** Where the music ends and the padding begins, given the last packet. */
  endOf(last: EncodedPacket): Promise<number>;
}

interface Bytes extends Pick<Excerpt, 'seconds' | 'paddingSamples'> {
  source: Source;
  container: string;
  /** Enough of the end to hold an Ogg page. */
  tail(): Promise<Uint8Array>;
}

/** Opens a track shortly before `seconds`. Aborting `signal` frees all that it holds. */
export async function demux(rendition: Rendition, seconds: number, signal: AbortSignal): Promise<Demuxed> {
  const bytes = await (rendition.format ? transcodedBytes : fileBytes)(rendition, seconds, signal);
  signal.throwIfAborted();
  const input = new Input({ source: bytes.source, formats: FORMATS[bytes.container] ?? [] });
  signal.addEventListener('abort', () => input.dispose());

  const track = await input.getPrimaryAudioTrack();
  const [codec, config] = [await track?.getCodec(), await track?.getDecoderConfig()];
  if (!track || !codec || !config) throw new Error('The file holds no audio.');
  const sink = new EncodedPacketSink(track);
  const opening = await sink.getFirstPacket();
  if (!opening) throw new Error('The file holds no audio.');
  // A file's own clock need not start at 0, as in a recording of a stream.
  const shift = bytes.seconds - Math.max(0, opening.timestamp);
  const from = seconds - shift - RUN_UP_SECONDS;
  const first = (from > Math.max(0, opening.timestamp) && (await sink.getPacket(from))) || opening;

  async function statedEnd({ description, sampleRate }: AudioDecoderConfig): Promise<number | null> {
    if (bytes.container === 'mp4') return iTunesLength((await input.getMetadataTags()).raw, sampleRate);
    const granule = bytes.container === 'ogg' ? lastGranule(await bytes.tail()) : null;
    if (granule === null) return null;
    if (codec !== 'opus') return granule / sampleRate;
    return (
      (granule - new DataView(bytesOf(description).buffer).getUint16(OPUS_HEAD.preSkip, true)) / OPUS_RATE
    );
  }

  return {
    codec,
    config,
    shift,
    first,
    after: (packet) => sink.getNextPacket(packet),
    async endOf(last) {
      const end = last.timestamp + last.duration - bytes.paddingSamples / config.sampleRate;
      const stated = await statedEnd(config);
      // A stated end that would cut off more than padding is wrong.
      return stated !== null && stated < end && stated > end - RUN_UP_SECONDS ? stated : end;
    },
  };
}

async function fileBytes(rendition: Rendition, seconds: number, signal: AbortSignal): Promise<Bytes> {
  const { container, durationMs } = rendition.track;
  const file = await RemoteFile.open(streamUrl(rendition, 0), signal);
  // Left to itself, the demuxer of these two would read every frame up to `seconds`.
  let excerpt = WHOLE_FILE;
  if (container === 'flac') excerpt = await flacExcerpt(file, seconds);
  if (container === 'mpeg') excerpt = await mp3Excerpt(file, seconds, (durationMs ?? 0) / 1000);
  const { header, start } = excerpt;
  const source = new CustomSource({
    getSize: () => header.length + file.size - start,
    async read(from, to) {
      const bytes = await file.read(start - header.length + from, to - from);
      bytes.set(header.subarray(from, to));
      return bytes;
    },
    maxCacheSize: CACHE_BYTES,
    prefetchProfile: 'fileSystem',
    handleUnhandledError: () => undefined,
  });
  const tail = (): Promise<Uint8Array> =>
    file.read(Math.max(0, file.size - LONGEST_OGG_PAGE), LONGEST_OGG_PAGE);
  return { ...excerpt, source, container: container ?? '', tail };
}

async function transcodedBytes(rendition: Rendition, seconds: number, signal: AbortSignal): Promise<Bytes> {
  const { body } = await patiently(() => request(streamUrl(rendition, seconds), { signal }));
  if (!body) throw new Error('The server sent no audio.');
  let tail = new Uint8Array();
  const keepTail = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, onward) {
      if (rendition.format === 'opus') tail = joinBytes([tail, chunk]).slice(-LONGEST_OGG_PAGE);
      onward.enqueue(chunk);
    },
  });
  const options = { maxCacheSize: CACHE_BYTES, handleUnhandledError: (): void => undefined };
  return {
    source: new ReadableStreamSource(body.pipeThrough(keepTail), options),
    container: rendition.format === 'opus' ? 'ogg' : 'flac',
    seconds,
    paddingSamples: 0,
    tail: () => Promise.resolve(tail),
  };
}

/** The count of samples that an Ogg stream's closing page gives. */
function lastGranule(tail: Uint8Array): number | null {
  const at = tail.findLastIndex((byte, index) => byte === 0x4f && textAt(tail, index, 5) === 'OggS\0');
  return at < 0 ? null : numberAt(tail.slice(at + 6, at + 14).reverse(), 0, 8);
}

function iTunesLength(tags: Record<string, unknown> | undefined, sampleRate: number): number | null {
  const text = tags?.['iTunSMPB'];
  const samples = typeof text === 'string' ? parseInt(text.trim().split(/\s+/)[3] ?? '', 16) : 0;
  return samples ? samples / sampleRate : null;
}
