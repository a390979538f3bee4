import {
  BufferTarget,
  EncodedAudioPacketSource,
  Mp4OutputFormat,
  Output,
  WebMOutputFormat,
} from 'mediabunny';
import type { EncodedPacket } from 'mediabunny';
import { bytesOf, joinBytes } from './bytes';
import { OPUS_HEAD, OPUS_RATE, type Demuxed } from './demux';
import { MP3_DECODER_DELAY } from './mp3-excerpt';
import { bufferTypeOf } from './ways';

const SEGMENT_SECONDS = 5;
const SEGMENT_BYTES = 512 * 1024;
/** The padding may span several packets, so these stay behind until it is known that more follow. */
const HELD_SECONDS = 0.3;

/** A few seconds of a track, wrapped for a `SourceBuffer`. Times are those of the track. */
export interface Segment {
  type: string;
  bytes: Uint8Array<ArrayBuffer>;
  start: number;
  /** Where the music ends, at the track's end. */
  end: number | null;
}

type Batch = { packets: EncodedPacket[] } & Pick<Segment, 'start' | 'end'>;

/**
 * Nothing is decoded: the packets are only put into a container that the browser takes in pieces.
 * `trackNumber` counts the tracks of the timeline.
 */
export async function* segmentsOf(audio: Demuxed, trackNumber: number): AsyncGenerator<Segment> {
  const type = bufferTypeOf(audio.codec, audio.config.codec);
  if (type === null) throw new Error('This browser cannot play the format.');
  const described = { ...audio, config: configForJoining(audio, trackNumber) };
  for await (const batch of batchesOf(audio)) {
    if (type === 'audio/mpeg') yield* bareMp3Segments(batch, audio);
    else
      yield {
        type,
        bytes: await contained(described, batch.packets, type),
        start: batch.start,
        end: batch.end,
      };
  }
}

async function* batchesOf(audio: Demuxed): AsyncGenerator<Batch> {
  let packets: EncodedPacket[] = [];
  let [size, start, last] = [0, audio.first.timestamp, audio.first];
  for (let next: EncodedPacket | null = last; next; next = await audio.after(next)) {
    last = next;
    packets.push(last);
    size += last.byteLength;
    const seconds = last.timestamp - start;
    if (seconds < SEGMENT_SECONDS && (size < SEGMENT_BYTES || seconds < 2 * HELD_SECONDS)) continue;
    const held = packets.filter(({ timestamp }) => timestamp > last.timestamp - HELD_SECONDS);
    yield { packets: packets.slice(0, -held.length), start: start + audio.shift, end: null };
    [packets, size, start] = [held, 0, held[0]?.timestamp ?? start];
  }
  yield { packets, start: start + audio.shift, end: (await audio.endOf(last)) + audio.shift };
}

/**
 * Given bare frames, the browser makes up for the decoder's delay by itself. The last of the music then comes
 * out with a frame that may be all padding, so one sample of that frame is kept inside the append window.
 */
function bareMp3Segments({ packets, start, end }: Batch, { config, shift }: Demuxed): Segment[] {
  const sample = 1 / config.sampleRate;
  const delay = MP3_DECODER_DELAY * sample;
  const segment = (frames: EncodedPacket[], times: Pick<Segment, 'start' | 'end'>): Segment => ({
    type: 'audio/mpeg',
    bytes: joinBytes(frames.map(({ data }) => data)),
    ...times,
  });
  const beyond = packets.find(
    ({ timestamp }) => end !== null && timestamp + shift + delay > end - sample / 2,
  );
  if (!beyond || end === null) return [segment(packets, { start: start + delay, end })];
  return [
    segment(packets, { start: start + delay, end: end - sample }),
    segment([beyond], { start: end - sample, end }),
  ];
}

async function contained(audio: Demuxed, packets: EncodedPacket[], type: string): Promise<Segment['bytes']> {
  const format = type.startsWith('audio/webm')
    ? new WebMOutputFormat()
    : new Mp4OutputFormat({ fastStart: 'fragmented', minimumFragmentDuration: 2 * SEGMENT_SECONDS });
  const output = new Output({ format, target: new BufferTarget() });
  const source = new EncodedAudioPacketSource(audio.codec);
  output.addAudioTrack(source);
  await output.start();
  const [first] = packets;
  for (const packet of packets) {
    // A decoder gives the whole of an AAC packet, even where the file calls the last one short.
    const duration =
      audio.codec === 'aac' ? Math.max(packet.duration, first?.duration ?? 0) : packet.duration;
    const timestamp = packet.timestamp - (first?.timestamp ?? 0);
    await source.add(
      packet.clone({ timestamp, duration }),
      packet === first ? { decoderConfig: audio.config } : {},
    );
  }
  await output.finalize();
  return new Uint8Array(output.target.buffer ?? new ArrayBuffer(0));
}

/** A browser starts a new decoder exactly when a track's description differs from the one before. */
function configForJoining({ codec, config }: Demuxed, trackNumber: number): AudioDecoderConfig {
  if (codec !== 'flac' && codec !== 'opus') return config;
  const description = bytesOf(config.description);
  if (codec === 'flac') {
    // FLAC needs no new one, so the sizes of its frames, its length and its checksum are left unstated.
    return { ...config, description: description.fill(0, 12, 18).fill(0, 22) };
  }
  // Opus does, or a track opens with a burst of noise. A gain of 1/256 dB on every other track sees to it.
  const head = new DataView(description.buffer);
  head.setUint8(OPUS_HEAD.gain, (head.getUint8(OPUS_HEAD.gain) & ~1) | (trackNumber % 2));
  head.setUint32(OPUS_HEAD.inputRate, OPUS_RATE, true);
  // The append window drops the lead-in instead.
  head.setUint16(OPUS_HEAD.preSkip, 0, true);
  return { ...config, description };
}
