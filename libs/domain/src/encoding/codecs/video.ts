import { capsField, capsName, type Caps } from '../caps/caps';

/** Null means unknown. */
export interface VideoFacts {
  profile: string | null;
  level: string | null;
}

const H264_LEVELS = '1 1.1 1.2 1.3 2 2.1 2.2 3 3.1 3.2 4 4.1 4.2 5 5.1 5.2 6 6.1 6.2'.split(' ');
const H265_LEVELS = '1 2 2.1 3 3.1 4 4.1 5 5.1 5.2 6 6.1 6.2'.split(' ');

/** By profile number: the names that need constraint flags, with those flags, then the plain name. */
const H264_PROFILES: Record<number, Record<string, number>> = {
  44: { 'cavlc-4:4:4-intra': 0 },
  66: { 'constrained-baseline': 0x40, baseline: 0 },
  77: { main: 0 },
  83: { 'scalable-constrained-baseline': 0x04, 'scalable-baseline': 0 },
  86: { 'scalable-high-intra': 0x10, 'scalable-constrained-high': 0x04, 'scalable-high': 0 },
  88: { extended: 0 },
  100: { 'constrained-high': 0x0c, 'progressive-high': 0x08, high: 0 },
  110: { 'high-10-intra': 0x10, 'progressive-high-10': 0x08, 'high-10': 0 },
  118: { 'multiview-high': 0 },
  122: { 'high-4:2:2-intra': 0x10, 'high-4:2:2': 0 },
  128: { 'stereo-high': 0 },
  244: { 'high-4:4:4-intra': 0x10, 'high-4:4:4': 0 },
};

/**
 * By profile number, with the constraint flags that each name needs. From the left: at most 12, 10 and 8 bits;
 * at most 4:2:2, 4:2:0 and monochrome; intra; one picture; the lower bit rate; at most 14 bits.
 */
const H265_PROFILES: Record<number, Record<string, number>> = {
  1: { main: 0 },
  2: { 'main-10': 0 },
  3: { 'main-still-picture': 0 },
  4: {
    monochrome: 0b1111110010,
    'monochrome-10': 0b1101110010,
    'monochrome-12': 0b1001110010,
    'monochrome-16': 0b0001110010,
    'main-12': 0b1001100010,
    'main-422-10': 0b1101000010,
    'main-422-12': 0b1001000010,
    'main-444': 0b1110000010,
    'main-444-10': 0b1100000010,
    'main-444-12': 0b1000000010,
    'main-444-still-picture': 0b1110001100,
    'main-444-16-still-picture': 0b0000001100,
    'main-intra': 0b1111101000,
    'main-10-intra': 0b1101101000,
    'main-12-intra': 0b1001101000,
    'main-422-10-intra': 0b1101001000,
    'main-422-12-intra': 0b1001001000,
    'main-444-intra': 0b1110001000,
    'main-444-10-intra': 0b1100001000,
    'main-444-12-intra': 0b1000001000,
    'main-444-16-intra': 0b0000001000,
  },
  5: {
    'high-throughput-444': 0b1110000011,
    'high-throughput-444-10': 0b1100000011,
    'high-throughput-444-14': 0b0000000011,
    'high-throughput-444-16-intra': 0b0000001000,
  },
  6: { 'multiview-main': 0b1111100010 },
  7: { 'scalable-main': 0b1111100010, 'scalable-main-10': 0b1101100010 },
  8: { '3d-main': 0b1111100010 },
  9: {
    'screen-extended-main': 0b1111100011,
    'screen-extended-main-10': 0b1101100011,
    'screen-extended-main-444': 0b1110000011,
    'screen-extended-main-444-10': 0b1100000011,
  },
  10: {
    'scalable-monochrome': 0b1111110011,
    'scalable-monochrome-12': 0b1001110011,
    'scalable-monochrome-16': 0b0001110010,
    'scalable-main-444': 0b1110000011,
  },
  11: {
    'screen-extended-high-throughput-444': 0b1110000011,
    'screen-extended-high-throughput-444-10': 0b1100000011,
    'screen-extended-high-throughput-444-14': 0b0000000011,
  },
};
const LOWER_BIT_RATE = 0b10;

/** The first code of each profile, and the levels of its codes; a dot is a code without a level. */
const MPEG4_PROFILES: [first: number, profile: string, levels: string][] = [
  [0x00, 'simple', '. 1 2 3 4a 5 6 . 0 0b'],
  [0x10, 'simple-scalable', '. 1 2'],
  [0x20, 'core', '. 1 2'],
  [0x30, 'main', '. . 2 3 4'],
  [0x40, 'n-bit', '. . 2'],
  [0x50, 'scalable', '. 1'],
  [0x61, 'simple-face', '1 2'],
  [0x63, 'simple-fba', '1 2'],
  [0x70, 'basic-animated-texture', '. 1 2'],
  [0x80, 'hybrid', '. 1 2'],
  [0x90, 'advanced-real-time-simple', '. 1 2 3 4'],
  [0xa0, 'core-scalable', '. 1 2 3'],
  [0xb0, 'advanced-coding-efficiency', '. 1 2 3 4'],
  [0xc0, 'advanced-core', '. 1 2'],
  [0xd0, 'advanced-scalable-texture', '. 1 2 3'],
  [0xe1, 'simple-studio', '1 2 3 4'],
  [0xe5, 'core-studio', '1 2 3 4'],
  [0xf0, 'advanced-simple', '0 1 2 3 4 5'],
  [0xf8, 'fine-granularity-scalable', '0 1 2 3 4 5'],
];

/** The number that stands for a level in a header; 0 for an unknown level. */
export function h264LevelIdc(level: string): number {
  if (level === '1b') return 9;
  return H264_LEVELS.includes(level) ? Math.round(Number(level) * 10) : 0;
}

export function h265LevelIdc(level: string): number {
  return H265_LEVELS.includes(level) ? Math.round(Number(level) * 30) : 0;
}

/** From the first three bytes of a sequence parameter set. */
export function readH264Header([number = 0, flags = 0, idc]: Uint8Array): VideoFacts {
  if (idc === undefined) return { profile: null, level: null };
  const profile = Object.entries(H264_PROFILES[number] ?? {}).find(
    ([, needed]) => (flags & needed) === needed,
  );
  const level = ['1b', ...H264_LEVELS].find((one) => h264LevelIdc(one) === idc);
  return { profile: profile?.[0] ?? null, level: idc === 11 && flags & 0x10 ? '1b' : (level ?? null) };
}

/** From the twelve bytes of profile, tier and level. Of the profiles whose flags are all set, the narrowest. */
export function readH265Header(bytes: Uint8Array): VideoFacts & { tier: string | null } {
  const [first = 0] = bytes;
  if (bytes.length < 2) return { profile: null, tier: null, level: null };
  const flags = (((bytes[5] ?? 0) & 0x0f) << 6) | ((bytes[6] ?? 0) >> 2);
  const narrowness = (needed: number): number =>
    (needed & ~LOWER_BIT_RATE).toString(2).replaceAll('0', '').length;
  const [profile] = Object.entries(H265_PROFILES[first & 0x1f] ?? {})
    .filter(([, needed]) => (flags & needed) === needed)
    .sort(([, a], [, b]) => narrowness(b) - narrowness(a));
  return {
    profile: profile?.[0] ?? null,
    tier: first & 0x20 ? 'high' : 'main',
    level: H265_LEVELS.find((level) => h265LevelIdc(level) === bytes[11]) ?? null,
  };
}

/** From the byte after the start code of a visual object sequence. */
export function readMpeg4VideoHeader([code = -1]: Uint8Array): VideoFacts {
  const [first = 0, profile = null, levels = ''] = MPEG4_PROFILES.findLast(([start]) => start <= code) ?? [];
  const level = levels.split(' ')[code - first];
  // A profile that alone uses the byte's upper four bits is known even when its level is not.
  const hasHalf = first >> 4 === code >> 4 && levels.startsWith('.');
  return { profile: level || hasHalf ? profile : null, level: level && level !== '.' ? level : null };
}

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
