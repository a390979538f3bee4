import { capsField, capsName } from '../caps/caps';
import type { Caps } from '../caps/caps';

export function hexOf(bytes: Uint8Array): string {
  return [...bytes].map((byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function bytesOfHex(hex: string): Uint8Array {
  return Uint8Array.from(/^(?:[\da-f]{2})+/i.exec(hex)?.[0].match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/**
 * The bytes of `codec_data` that tell a stream's profile and level; none when it has no such field.
 * H.264 and H.265 keep them in MP4's configuration record, or else in a parameter set after a start code.
 */
export function headerBytesOf(caps: Caps): Uint8Array {
  const data = bytesOfHex(String(capsField(caps, 'codec_data') ?? ''));
  const after = (isWanted: (unitType: number) => boolean, skip: number): Uint8Array => {
    const at = data.findIndex(
      (byte, place) => hexOf(data.subarray(Math.max(0, place - 3), place)) === '000001' && isWanted(byte),
    );
    const unit = at < 0 ? new Uint8Array() : data.subarray(at);
    // A 3 is put after two zeros, so that nothing inside looks like a start code.
    return unit
      .filter((byte, place) => !(byte === 3 && unit[place - 1] === 0 && unit[place - 2] === 0))
      .subarray(skip);
  };
  const isRecord = data[0] === 1;
  switch (capsName(caps)) {
    case 'video/x-h264':
      return (isRecord ? data.subarray(1) : after((type) => (type & 0x1f) === 7, 1)).subarray(0, 3);
    case 'video/x-h265':
      return (isRecord ? data.subarray(1) : after((type) => type >> 1 === 33, 3)).subarray(0, 12);
    case 'video/mpeg':
      return after((type) => type === 0xb0, 1).subarray(0, 1);
    default:
      return data;
  }
}
