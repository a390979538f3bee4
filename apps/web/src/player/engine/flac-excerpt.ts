import { afterId3, numberAt, type Excerpt } from './bytes';
import type { RemoteFile } from './remote-file';

const HEADER_BYTES = 42;
const LAST_BLOCK = 0x80;
const PROBE_BYTES = 128 * 1024;
const LONGEST_FRAME_HEADER = 16;
/** So near that the demuxer may walk the rest. */
const NEAR_SECONDS = 8;
const MOST_PROBES = 16;

interface Frame {
  at: number;
  sample: number;
}

/** The stream's description, and its frames from shortly before `seconds`. Each frame tells its own time. */
export async function flacExcerpt(file: RemoteFile, seconds: number): Promise<Excerpt> {
  const origin = await afterId3(file);
  const header = await file.read(origin, HEADER_BYTES);
  header[4] = LAST_BLOCK;
  const rate = numberAt(header, 18, 3) >> 4;
  const blockSize = numberAt(header, 10, 2);
  const target = seconds * rate;

  let low: Frame = { at: await afterMetadata(file, origin + 4), sample: 0 };
  let high: Frame = { at: file.size, sample: numberAt(header, 21, 5) % 2 ** 36 };
  const model = await file.read(low.at, 4);
  for (let probes = 0; probes < MOST_PROBES && target - low.sample > NEAR_SECONDS * rate; probes++) {
    const aim = target - (NEAR_SECONDS / 2) * rate;
    const share =
      probes % 3 === 2 || high.sample <= aim ? 0.5 : (aim - low.sample) / (high.sample - low.sample);
    const at = Math.floor(low.at + share * (high.at - low.at));
    const found = firstFrame(await file.read(at, PROBE_BYTES), model, blockSize);
    if (found && found.sample <= target) low = { at: at + found.at, sample: found.sample };
    else high = { at, sample: found?.sample ?? high.sample };
  }
  return { header, start: low.at, seconds: low.sample / rate, paddingSamples: 0 };
}

async function afterMetadata(file: RemoteFile, start: number): Promise<number> {
  const block = await file.read(start, 4);
  const next = start + 4 + numberAt(block, 1, 3);
  return (block[0] ?? LAST_BLOCK) & LAST_BLOCK ? next : afterMetadata(file, next);
}

/** A header must agree with the stream's first one and with its own checksum, so audio is not taken for one. */
function firstFrame(bytes: Uint8Array, model: Uint8Array, blockSize: number): Frame | null {
  const isFixedSize = model[1] === 0xf8;
  const sharedBits = isFixedSize ? 0xffffff0f : 0xffff0f0f;
  const wanted = numberAt(model, 0, 4) & sharedBits;
  for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    if ((numberAt(bytes, at, 4) & sharedBits) !== wanted) continue;
    const count = frameNumber(bytes.subarray(at, at + LONGEST_FRAME_HEADER));
    if (count !== null) return { at, sample: isFixedSize ? count * blockSize : count };
  }
  return null;
}

/** It is coded as UTF-8 codes a letter. Null if the header's checksum is wrong. */
function frameNumber(header: Uint8Array): number | null {
  const [, , codes = 0, , lead = 0] = header;
  const ones = Math.clz32(~(lead << 24));
  const end = 4 + Math.max(ones, 1);
  const sizeBytes = { 6: 1, 7: 2 }[codes >> 4] ?? 0;
  const rateBytes = { 12: 1, 13: 2, 14: 2 }[codes & 15] ?? 0;
  if (crc8(header.subarray(0, end + sizeBytes + rateBytes + 1)) !== 0) return null;
  return header.subarray(5, end).reduce((sum, byte) => sum * 64 + (byte & 63), lead & (0x7f >> ones));
}

function crc8(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 7 : 0)) & 0xff;
  }
  return crc;
}
