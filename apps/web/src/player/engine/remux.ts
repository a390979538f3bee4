import { BufferTarget, EncodedAudioPacketSource, Mp4OutputFormat, Output, WebMOutputFormat } from 'mediabunny';
import type { EncodedPacket } from 'mediabunny';
import { viewOf } from './demux';
import type { Demuxed } from './demux';
import { MP3_DECODER_DELAY } from './mp3-excerpt';
import { bufferTypeOf } from './ways';

const SEGMENT_SECONDS = 5;
const SEGMENT_BYTES = 512 * 1024;
/** The padding may span several packets, so these stay behind until it is known that more follow. */
const HELD_SECONDS = 0.3;
const OPUS_PRE_SKIP_AT = 10;

/** A few seconds of a track, wrapped for a `SourceBuffer`. Times are those of the track. */
export interface Segment {
  type: string;
  bytes: ArrayBuffer;
  start: number;
  /** Where the music ends, in the track's last segment. */
  end: number | null;
}

/** Nothing is decoded: the packets are only put into a container that the browser takes in pieces. */
export async function* segmentsOf(audio: Demuxed): AsyncGenerator<Segment> {
  let packets: EncodedPacket[] = [];
  let [size, start, last] = [0, audio.first.timestamp, audio.first];
  for (let next: EncodedPacket | null = last; next; next = await audio.after(next)) {
    last = next;
    packets.push(last);
    size += last.byteLength;
    const seconds = last.timestamp - start;
    if (seconds < SEGMENT_SECONDS && (size < SEGMENT_BYTES || seconds < 2 * HELD_SECONDS)) continue;
    const held = packets.filter(({ timestamp }) => timestamp > last.timestamp - HELD_SECONDS);
    yield await wrap(audio, packets.slice(0, -held.length), null);
    [packets, size, start] = [held, 0, held[0]?.timestamp ?? start];
  }
  yield await wrap(audio, packets, await audio.endOf(last));
}

async function wrap(audio: Demuxed, packets: EncodedPacket[], end: number | null): Promise<Segment> {
  const type = bufferTypeOf(audio.codec, audio.config.codec);
  if (type === null) throw new Error('This browser cannot play the format.');
  const start = packets[0]?.timestamp ?? 0;
  const isBare = type === 'audio/mpeg';
  const bytes = await (isBare ? joined(packets) : contained(audio, packets, type));
  // Given bare frames, the browser makes up for the decoder's delay by itself.
  const early = isBare ? MP3_DECODER_DELAY / audio.config.sampleRate : 0;
  return { type, bytes, start: start + audio.shift + early, end: end === null ? null : end + audio.shift };
}

function joined(packets: EncodedPacket[]): Promise<ArrayBuffer> {
  return new Blob(packets.map(({ data }) => data.slice())).arrayBuffer();
}

async function contained({ codec, config }: Demuxed, packets: EncodedPacket[], type: string): Promise<ArrayBuffer> {
  const format = type.startsWith('audio/webm')
    ? new WebMOutputFormat()
    : new Mp4OutputFormat({ fastStart: 'fragmented', minimumFragmentDuration: 2 * SEGMENT_SECONDS });
  const output = new Output({ format, target: new BufferTarget() });
  const source = new EncodedAudioPacketSource(codec);
  output.addAudioTrack(source);
  await output.start();
  const decoderConfig = codec === 'opus' ? withoutPreSkip(config) : config;
  const [first] = packets;
  for (const packet of packets) {
    // A decoder gives the whole of an AAC packet, even where the file calls the last one short.
    const duration = codec === 'aac' ? Math.max(packet.duration, first?.duration ?? 0) : packet.duration;
    const timestamp = packet.timestamp - (first?.timestamp ?? 0);
    await source.add(packet.clone({ timestamp, duration }), packet === first ? { decoderConfig } : undefined);
  }
  await output.finalize();
  return output.target.buffer ?? new ArrayBuffer(0);
}

/** A decoder skips the lead-in only when it is new, so the append window does that for every track instead. */
function withoutPreSkip(config: AudioDecoderConfig): AudioDecoderConfig {
  const { buffer, byteOffset, byteLength } = viewOf(config.description);
  const description = new Uint8Array(buffer, byteOffset, byteLength).slice();
  return { ...config, description: description.fill(0, OPUS_PRE_SKIP_AT, OPUS_PRE_SKIP_AT + 2) };
}
