import { ascii } from '../reading/bytes';
import { TagBlock } from '../reading/tag-block';
import { apeTagged, type Reading } from './container';

const RATES = [44_100, 48_000, 37_800, 32_000];
const FRAME_SAMPLES = 1152;
const FULL_SCALE = 32_768;
const REFERENCE_LOUDNESS_DB = 64.82;
const MUSEPACK = { container: 'musepack', codec: 'musepack', lossless: false, vbr: true };

/** Musepack keeps ReplayGain in its header, the track's and then the album's. Zeroes mean not measured. */
function headerGains(fields: Buffer, parse: (pair: Buffer) => { gain: number; peak: number }): TagBlock {
  const block = new TagBlock();
  for (const [index, scope] of ['TRACK', 'ALBUM'].entries()) {
    const pair = fields.subarray(index * 4, index * 4 + 4);
    if (pair.length < 4 || pair.readUInt32LE(0) === 0) continue;
    const { gain, peak } = parse(pair);
    block.add(`REPLAYGAIN_${scope}_GAIN`, gain.toFixed(2));
    block.add(`REPLAYGAIN_${scope}_PEAK`, (peak / FULL_SCALE).toFixed(6));
  }
  return block;
}

function parseVersion7(head: Buffer): Reading {
  const sampleRate = RATES[head.readUInt8(10) & 3] ?? NaN;
  return {
    audio: { ...MUSEPACK, channels: 2, sampleRate },
    seconds: ((head.readUInt32LE(4) - 0.5) * FRAME_SAMPLES) / sampleRate,
    lesserTags: [
      headerGains(head.subarray(12), (pair) => ({
        peak: pair.readUInt16LE(0),
        gain: pair.readInt16LE(2) / 100,
      })),
    ],
  };
}

function readVarint(bytes: Buffer, start: number): { value: number; end: number } {
  let [value, end] = [0, start];
  do value = value * 128 + (bytes.readUInt8(end) & 0x7f);
  while (bytes.readUInt8(end++) & 0x80);
  return { value, end };
}

function packetOf(head: Buffer, key: string): Buffer {
  for (let at = 4; at + 8 < head.length;) {
    const size = readVarint(head, at + 2);
    if (ascii(head, at, 2) === key) return head.subarray(size.end, at + size.value);
    at += Math.max(size.value, 3);
  }
  return Buffer.alloc(0);
}

function parseVersion8(head: Buffer): Reading {
  const stream = packetOf(head, 'SH');
  const samples = readVarint(stream, 5);
  const silence = readVarint(stream, samples.end);
  const sampleRate = RATES[stream.readUInt8(silence.end) >> 5] ?? NaN;
  const gains = headerGains(packetOf(head, 'RG').subarray(1), (pair) => ({
    gain: REFERENCE_LOUDNESS_DB - pair.readUInt16BE(0) / 256,
    peak: 10 ** (pair.readUInt16BE(2) / 256 / 20),
  }));
  return {
    audio: { ...MUSEPACK, channels: (stream.readUInt8(silence.end + 1) >> 4) + 1, sampleRate },
    seconds: (samples.value - silence.value) / sampleRate,
    lesserTags: [gains],
  };
}

export const musepack = apeTagged(async (file, span) => {
  const head = await file.readSpan(span, 1024);
  return ascii(head, 0, 4) === 'MPCK' ? parseVersion8(head) : parseVersion7(head);
});
