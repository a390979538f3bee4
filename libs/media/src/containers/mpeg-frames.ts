import { AAC_CHANNELS, AAC_RATES } from '@ledgerline/domain';
export interface MpegFrame {
  /** Frames of one stream agree on this. */
  signature: number;
  length: number;
  samples: number;
  sampleRate: number;
  channels: number;
  bitrate: number;
  /** Both absent for AAC. */
  version?: number;
  layer?: number;
}

const VERSIONS = [2.5, undefined, 2, 1];
const MPEG_1_RATES = [44_100, 48_000, 32_000];
const MPEG_1_KBPS = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
const MPEG_2_LAYER_1_KBPS = [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256];
const MPEG_2_KBPS = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

/** Chance alone makes a header every few kilobytes, but not this many in a row. */
const CONVINCING_RUN = 4;
const HEADER_BYTES = 7;

function adtsFrameAt(bytes: Buffer, at: number, header: number): MpegFrame | null {
  const sampleRate = AAC_RATES[(header >> 10) & 15];
  const length = (bytes.readUIntBE(at + 3, 3) >> 5) & 0x1fff;
  if (!(header & 0x100000) || !sampleRate || length <= HEADER_BYTES) return null;
  const samples = 1024 * ((bytes.readUInt8(at + 6) & 3) + 1);
  const channels = AAC_CHANNELS[(header >> 6) & 7] ?? 0;
  return {
    signature: header >>> 6,
    length,
    samples,
    sampleRate,
    channels,
    bitrate: (length * 8 * sampleRate) / samples,
  };
}

/** The MPEG audio or ADTS frame whose header is at `at`. */
export function frameAt(bytes: Buffer, at: number): MpegFrame | null {
  if (bytes[at] !== 0xff || at + HEADER_BYTES > bytes.length) return null;
  const header = bytes.readUInt32BE(at);
  if (header >>> 21 !== 0x7ff) return null;
  const layer = 4 - ((header >> 17) & 3);
  if (layer === 4) return adtsFrameAt(bytes, at, header);
  const version = VERSIONS[(header >> 19) & 3];
  const baseRate = MPEG_1_RATES[(header >> 10) & 3];
  const table = version === 1 ? MPEG_1_KBPS[layer - 1] : layer === 1 ? MPEG_2_LAYER_1_KBPS : MPEG_2_KBPS;
  const kbps = table?.[((header >> 12) & 15) - 1];
  if (!version || !baseRate || !kbps) return null;
  const sampleRate = baseRate / (version === 2.5 ? 4 : version);
  const samples = layer === 1 ? 384 : layer === 3 && version !== 1 ? 576 : 1152;
  const slot = layer === 1 ? 4 : 1;
  const length = (Math.floor((samples * kbps * 125) / sampleRate / slot) + ((header >> 9) & 1)) * slot;
  const channels = ((header >> 6) & 3) === 3 ? 1 : 2;
  return {
    signature: header & 0x1e0c00,
    length,
    samples,
    sampleRate,
    channels,
    bitrate: kbps * 1000,
    version,
    layer,
  };
}

/** The frames of one stream that follow each other from `start`. */
export function frameRun(bytes: Buffer, start: number, most = Infinity): MpegFrame[] {
  const run: MpegFrame[] = [];
  for (let at = start; run.length < most;) {
    const frame = frameAt(bytes, at);
    if (!frame || frame.signature !== (run[0] ?? frame).signature) break;
    run.push(frame);
    at += frame.length;
  }
  return run;
}

/** Where the first convincing run of frames starts, or -1. */
export function findFrames(bytes: Buffer): number {
  for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    if (frameRun(bytes, at, CONVINCING_RUN).length === CONVINCING_RUN) return at;
  }
  return -1;
}

/** Just where audio is due, less evidence will do: a second frame, or an encoder's summary. */
export function startsWithFrames(bytes: Buffer, at: number): boolean {
  const [first, second] = frameRun(bytes, at, 2);
  return first !== undefined && (second !== undefined || summaryOf(bytes.subarray(at), first) !== null);
}

/** What an encoder wrote about the whole stream, in a first frame that holds no sound. */
export interface StreamSummary {
  vbr: boolean;
  frames?: number;
  bytes?: number;
  /** Samples that the encoder added at both ends. */
  padding?: number;
}

export function summaryOf(bytes: Buffer, frame: MpegFrame): StreamSummary | null {
  if (frame.layer !== 3) return null;
  const body = bytes.subarray(0, frame.length);
  const uint32 = (at: number): number | undefined =>
    at + 4 <= body.length ? body.readUInt32BE(at) : undefined;
  if (body.toString('latin1', 36, 40) === 'VBRI') return { vbr: true, bytes: uint32(46), frames: uint32(50) };

  const sideInfo = frame.version === 1 ? (frame.channels === 1 ? 17 : 32) : frame.channels === 1 ? 9 : 17;
  const marker = /Xing|Info/.exec(body.toString('latin1', 4 + sideInfo, 10 + sideInfo));
  if (!marker) return null;
  let at = 12 + sideInfo + marker.index;
  const flags = uint32(at - 4) ?? 0;
  const field = (flag: number, length: number): number | undefined =>
    flags & flag ? uint32((at += length) - length) : undefined;
  const summary: StreamSummary = { vbr: marker[0] === 'Xing', frames: field(1, 4), bytes: field(2, 4) };
  field(4, 100);
  field(8, 4);
  if (/^(LAME|Lav[fc])/.test(body.toString('latin1', at, at + 4))) {
    const delays = uint32(at + 20) ?? 0;
    summary.padding = ((delays >> 12) & 0xfff) + (delays & 0xfff);
  }
  return summary;
}
