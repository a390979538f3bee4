import type { AudioFile, Span } from '../reading/audio-file';
import { apeTagged } from './container';

const RATES = [
  6000, 8000, 9600, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 64_000, 88_200, 96_000,
  192_000,
];
const FLAG = { mono: 4, hybrid: 8, dsd: 0x80000000 };
const PART = { channels: 0x0d, dsd: 0x0e, sampleRate: 0x27 };
const HEADER_BYTES = 32;
const UNKNOWN_LENGTHS = [0, 0xffffffff];
const SEARCH_BYTES = 32 * 1024;
const LONGEST_BLOCK = 1024 * 1024;

/** The parts of a block by id. They carry what its flags have no room for. */
function partsOf(block: Buffer): Map<number, Buffer> {
  const parts = new Map<number, Buffer>();
  for (let at = HEADER_BYTES; at + 4 <= block.length;) {
    const id = block.readUInt8(at);
    const sizeBytes = id & 0x80 ? 3 : 1;
    const start = at + 1 + sizeBytes;
    at = start + 2 * block.readUIntLE(at + 1, sizeBytes);
    parts.set(id & 0x3f, block.subarray(start, at));
  }
  return parts;
}

async function samplesByLastBlock(file: AudioFile, { start, end }: Span): Promise<number> {
  const tail = await file.readSpan({ start: Math.max(start, end - LONGEST_BLOCK), end });
  const at = tail.subarray(0, -HEADER_BYTES).lastIndexOf('wvpk');
  return at < 0 ? NaN : tail.readUInt32LE(at + 16) + tail.readUInt32LE(at + 20);
}

export const wavpack = apeTagged(async (file, span) => {
  let block = await file.readSpan(span, SEARCH_BYTES);
  const declared = block.readUInt32LE(12);
  // A block without samples may come first, holding only the original file's header.
  while (block.readUInt32LE(20) === 0 && block.readUInt32LE(4) + 8 + HEADER_BYTES < block.length) {
    block = block.subarray(block.readUInt32LE(4) + 8);
  }
  const flags = block.readUInt32LE(24);
  const parts = partsOf(block.subarray(0, block.readUInt32LE(4) + 8));
  const isDsd = (flags & FLAG.dsd) !== 0;
  const baseRate = RATES[(flags >> 23) & 15] ?? parts.get(PART.sampleRate)?.readUIntLE(0, 3) ?? NaN;
  // DSD is counted in bytes of eight one-bit samples.
  const rate = isDsd ? baseRate * 2 ** (parts.get(PART.dsd)?.[0] ?? 0) : baseRate;
  return {
    audio: {
      container: 'wavpack',
      codec: isDsd ? 'dsd' : 'wavpack',
      lossless: !(flags & FLAG.hybrid),
      channels: parts.get(PART.channels)?.[0] ?? (flags & FLAG.mono ? 1 : 2),
      sampleRate: isDsd ? rate * 8 : rate,
      bitsPerSample: isDsd ? 1 : ((flags & 3) + 1) * 8 - ((flags >> 13) & 31),
    },
    seconds: (UNKNOWN_LENGTHS.includes(declared) ? await samplesByLastBlock(file, span) : declared) / rate,
  };
});
