import { isUtf8 } from 'node:buffer';

/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. Node's own decoder gets these wrong in some releases. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function ascii(bytes: Buffer, start: number, length: number): string {
  return bytes.toString('latin1', start, start + length);
}

export function uint64LE(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}

export function uint64BE(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64BE(at));
}

export function untilNul(bytes: Buffer): Buffer {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

/** Taggers write UTF-8 where Latin-1 is due and the reverse. Valid UTF-8 is almost never an accident. */
export function decodeText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  // A fixed-width field may cut UTF-8 in the middle of its last character.
  const whole = bytes.toString().slice(0, -1);
  if (!whole.includes('\uFFFD') && Buffer.byteLength(whole) > whole.length) return whole;
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}
