export const AAC_RATES = [
  96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350,
];
export const AAC_CHANNELS = [0, 1, 2, 3, 4, 5, 6, 8];
/** By object type, from 1. */
export const AAC_PROFILES = ['main', 'lc', 'ssr', 'ltp'];

/** Null and 0 mean unknown. */
export interface AacFacts {
  /** For HE-AAC, that of its core. */
  profile: string | null;
  level: string | null;
  /** The rate that comes out. */
  rate: number;
  channels: number;
}

const LOW_COMPLEXITY = 2;
const EXTENDED_TYPES = [5, 29];

type Layout = [singles: number, pairs: number, bass: number];

/** By channel configuration. As in GStreamer, the bass of 5.1 does not count towards a level. */
const LAYOUTS: Record<number, Layout> = {
  1: [1, 0, 0],
  2: [0, 1, 0],
  3: [1, 1, 0],
  4: [2, 1, 0],
  5: [1, 2, 0],
  6: [1, 2, 0],
  7: [1, 3, 1],
  11: [2, 2, 1],
  12: [1, 3, 1],
  14: [1, 3, 1],
};

/** By object type: the processor and memory units that a channel costs. The main profile's are 5 and 5. */
const COSTS: Record<number, [number, number]> = { 3: [4, 3], 4: [4, 4] };

/** Reads an AudioSpecificConfig. */
export function readAacConfig(config: Uint8Array): AacFacts {
  let at = 0;
  // NaN past the end.
  const bits = (count: number): number => {
    let value = 0;
    for (const end = at + count; at < end; at++) {
      const byte = config[at >> 3];
      value = value * 2 + (byte === undefined ? NaN : (byte >> (7 - (at & 7))) & 1);
    }
    return value;
  };
  const readType = (type = bits(5)): number => (type === 31 ? 32 + bits(6) : type);
  const readRate = (index = bits(4)): number => (index === 15 ? bits(24) : (AAC_RATES[index] ?? NaN));

  let [type, rate] = [readType(), readRate()];
  const configuration = bits(4);
  if (EXTENDED_TYPES.includes(type) && rate > 0) [rate, type] = [readRate(), readType()];
  // As in GStreamer, the channels are read from their usual place, even after a rate that is spelled out.
  const channels = AAC_CHANNELS[((config[1] ?? 0) >> 3) & 15] ?? 0;
  if (!(rate > 0) || Number.isNaN(type + configuration))
    return { profile: null, level: null, rate: 0, channels };
  const layout = LAYOUTS[configuration];
  const level = layout && type > 0 ? levelOf(type, rate, layout) : undefined;
  return { profile: AAC_PROFILES[type - 1] ?? null, level: level ? String(level) : null, rate, channels };
}

/** The object type as written, which for HE-AAC is not that of its core. */
export function aacObjectType(config: Uint8Array): number {
  return (config[0] ?? 0) >> 3;
}

/** The configuration of a stream that carries none, or null if two bytes cannot say it. */
export function writeAacConfig(profile: string, rate: number, channels: number): Uint8Array | null {
  const [type, index, layout] = [
    AAC_PROFILES.indexOf(profile),
    AAC_RATES.indexOf(rate),
    AAC_CHANNELS.indexOf(channels),
  ];
  if (Math.min(type, index, layout) < 0) return null;
  return Uint8Array.of(((type + 1) << 3) | (index >> 1), (index << 7) | (layout << 3));
}

function levelOf(type: number, rate: number, [singles, pairs, bass]: Layout): number | undefined {
  if (type === LOW_COMPLEXITY) {
    const channels = singles + 2 * pairs;
    const levels = [
      [1, 2, 24_000],
      [2, 2, 48_000],
      [4, 5, 48_000],
      [5, 5, 96_000],
      [6, 7, 48_000],
      [7, 7, 96_000],
    ] as const;
    const fitting = levels.filter(([, most, fastest]) => channels <= most && rate <= fastest);
    return fitting.find(([level]) => level < 6 === channels + bass <= 6)?.[0];
  }
  const [processor, memory] = COSTS[type] ?? [5, 5];
  const work = Math.floor((rate / 48_000) * processor * (singles + 2 * pairs + bass));
  const room =
    Math.floor(memory * (singles + bass / 2)) + (pairs > 0 ? memory + (memory - 1) * (2 * pairs - 1) : 0);
  const limits = [
    [40, 20],
    [80, 64],
    [160, 128],
    [320, 256],
  ] as const;
  return limits.findIndex(([mostWork, mostRoom]) => work < mostWork && room < mostRoom) + 1;
}
