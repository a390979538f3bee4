export interface OpusHeader {
  /** Of the sound that went in; Opus itself always plays at 48 kHz. */
  rate: number;
  channels: number;
  /** The channel mapping family. Family 0 is mono or stereo, and has no table. */
  family: number;
  streams: number;
  coupled: number;
  mapping: number[];
  /** Samples to drop at the start. */
  preSkip: number;
  /** In 256ths of a decibel. */
  gain: number;
}

const SIGNATURE = [...'OpusHead'].map((letter) => letter.charCodeAt(0));
const FIXED_BYTES = 19;

/** The header of a mono or stereo stream. */
export function plainOpusHeader(rate: number, channels: number): OpusHeader {
  const mapping = [0, 1].slice(0, channels);
  return {
    rate,
    channels,
    family: 0,
    streams: 1,
    coupled: channels > 1 ? 1 : 0,
    mapping,
    preSkip: 0,
    gain: 0,
  };
}

/** Null for anything but a whole header of version 1. */
export function readOpusHeader(bytes: Uint8Array): OpusHeader | null {
  if (bytes.length < FIXED_BYTES || [...SIGNATURE, 1].some((byte, at) => bytes[at] !== byte)) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [channels, family] = [view.getUint8(9), view.getUint8(18)];
  const header = {
    ...plainOpusHeader(view.getUint32(12, true), channels),
    family,
    preSkip: view.getUint16(10, true),
    gain: view.getInt16(16, true),
  };
  if (family === 0) return header;
  const [streams = 0, coupled = 0, ...mapping] = bytes.subarray(FIXED_BYTES, FIXED_BYTES + 2 + channels);
  return bytes.length < FIXED_BYTES + 2 + channels ? null : { ...header, streams, coupled, mapping };
}

export function writeOpusHeader(header: OpusHeader): Uint8Array {
  const { family, streams, coupled, mapping } = header;
  const table = family === 0 ? [] : [streams, coupled, ...mapping];
  const bytes = Uint8Array.of(...SIGNATURE, 1, header.channels, ...new Uint8Array(8), family, ...table);
  const view = new DataView(bytes.buffer);
  view.setUint16(10, header.preSkip, true);
  view.setUint32(12, header.rate, true);
  view.setInt16(16, header.gain, true);
  return bytes;
}
