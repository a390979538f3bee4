import type { CueTrack } from '@ledgerline/domain';
import { ascii, uint64BE } from '../reading/bytes';

const TRACK_COUNT_AT = 395;
const TRACK = { bytes: 36, number: 8, isrc: 9, flags: 21, indexCount: 35 };
const INDEX = { bytes: 12, number: 8 };
const HOLDS_DATA = 0x80;

/** The tracks of FLAC's CUESHEET block, which has no names. Undefined unless it is sound and has several. */
export function parseCueSheetBlock(block: Buffer, sampleRate: number): CueTrack[] | undefined {
  const tracks: CueTrack[] = [];
  let at = TRACK_COUNT_AT + 1;
  // The last entry only marks the end.
  for (let left = (block[TRACK_COUNT_AT] ?? 0) - 1; left > 0; left--) {
    const indexes = Array.from(
      { length: block[at + TRACK.indexCount] ?? 0 },
      (_, count) => at + TRACK.bytes + count * INDEX.bytes,
    );
    const end = at + TRACK.bytes + indexes.length * INDEX.bytes;
    if (end > block.length) return undefined;
    const index = indexes.find((one) => block[one + INDEX.number] === 1) ?? indexes[0];
    if (index !== undefined && !(block.readUInt8(at + TRACK.flags) & HOLDS_DATA)) {
      const start = (uint64BE(block, at) + uint64BE(block, index)) / sampleRate;
      if (!Number.isFinite(start) || start <= (tracks.at(-1)?.start ?? -1)) return undefined;
      const isrc = ascii(block, at + TRACK.isrc, 12);
      const trackNumber = block.readUInt8(at + TRACK.number) || tracks.length + 1;
      tracks.push({ start, tags: { trackNumber, ...(/^[A-Z]{2}\w{10}$/.test(isrc) && { isrc }) } });
    }
    at = end;
  }
  return tracks.length > 1 ? tracks : undefined;
}
