import { allowsNumber, nearestAllowed } from '../encoding/audio-encoding';
import type { AllowedNumbers, AudioCodec, AudioEncoding, SampleFormat } from '../encoding/audio-encoding';
import { invalid } from '../errors';
import type { SourceAudio } from './choose-encoding';

/** What one source becomes under an encoding, within what both the profile and the codec allow. */
export interface OutputShape {
  sampleRate: number;
  channels: number;
  /** Null for a lossy codec. */
  sampleFormat: SampleFormat | null;
  /** Bits a second; null where the encoding has none. */
  bitrate: number | null;
}

export const BITS_OF_SAMPLE_FORMAT: Readonly<Record<SampleFormat, number>> = {
  u8: 8,
  s16: 16,
  s24: 24,
  s32: 32,
  f32: 32,
  f64: 64,
};

const ASSUMED = { sampleRate: 44_100, channels: 2 };
const RATE_FOR_DSD = 88_200;
const HIGHEST_USUAL_RATE = 48_000;

const oneOf = (...values: number[]): AllowedNumbers => values.map((value) => ({ min: value, max: value }));
const between = (min: number, max: number): AllowedNumbers => [{ min, max }];

const MPEG_RATES = [16_000, 22_050, 24_000, 32_000, 44_100, 48_000];
const LOW_RATES = [8000, 11_025, 12_000];

const LIMITS: Readonly<Record<AudioCodec, { rates: AllowedNumbers; channels: number }>> = {
  mp3: { rates: oneOf(...LOW_RATES, ...MPEG_RATES), channels: 2 },
  mp2: { rates: oneOf(...MPEG_RATES), channels: 2 },
  aac: { rates: oneOf(7350, ...LOW_RATES, ...MPEG_RATES, 64_000, 88_200, 96_000), channels: 8 },
  ac3: { rates: oneOf(32_000, 44_100, 48_000), channels: 6 },
  opus: { rates: oneOf(8000, 12_000, 16_000, 24_000, 48_000), channels: 8 },
  vorbis: { rates: between(8000, 192_000), channels: 8 },
  speex: { rates: oneOf(8000, 16_000, 32_000), channels: 2 },
  flac: { rates: between(1, 655_350), channels: 8 },
  alac: { rates: between(1, 384_000), channels: 8 },
  wavpack: { rates: between(1, 768_000), channels: 8 },
  pcm: { rates: between(1, 768_000), channels: 64 },
};

/** In kbit/s. MPEG-2 is what rates under 32 kHz use. */
const MPEG_1_BITRATES = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG_2_BITRATES = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MP2_MONO_BITRATES = [32, 48, 56, 64, 80, 96, 112, 128, 160, 192];
const MP2_STEREO_BITRATES = [64, 96, 112, 128, 160, 192, 224, 256, 320, 384];

/** libvorbis refuses any other bit rate: kbit/s for each channel, by the lowest sample rate that they hold for. */
const VORBIS_BITRATES = [
  { fromRate: 40_000, min: 32, max: 240 },
  { fromRate: 26_000, min: 30, max: 190 },
  { fromRate: 15_000, min: 16, max: 86 },
  { fromRate: 0, min: 12, max: 42 },
];

function within(
  restriction: AllowedNumbers | null,
  limit: AllowedNumbers,
  what: string,
  { name, codec }: AudioEncoding,
): AllowedNumbers {
  const both = (restriction ?? between(0, Infinity))
    .flatMap((one) =>
      limit.map(({ min, max }) => ({ min: Math.max(min, one.min), max: Math.min(max, one.max) })),
    )
    .filter(({ min, max }) => min <= max);
  if (both.length > 0) return both;
  const possible = limit.map(({ min, max }) => (min === max ? min : `${min} to ${max}`)).join(', ');
  throw invalid(
    `The profile ${JSON.stringify(name)} asks for ${what} that ${codec} cannot have. Use ${possible}.`,
  );
}

function sampleRateFor(source: SourceAudio, encoding: AudioEncoding): number {
  const allowed = within(encoding.sampleRates, LIMITS[encoding.codec].rates, 'a sample rate', encoding);
  const rate = source.codec === 'dsd' ? RATE_FOR_DSD : (source.sampleRate ?? ASSUMED.sampleRate);
  // Lossy codecs keep nothing that a higher rate could carry, and many players refuse one.
  if (rate > HIGHEST_USUAL_RATE && !encoding.lossless) {
    const usual = rate % ASSUMED.sampleRate === 0 ? ASSUMED.sampleRate : HIGHEST_USUAL_RATE;
    if (allowsNumber(allowed, usual)) return usual;
  }
  const noLower = allowed.filter(({ max }) => max >= rate);
  return nearestAllowed(noLower.length > 0 ? noLower : allowed, rate);
}

/** The highest of `steps`, in kbit/s, that is not over `bitrate`. */
function stepDown(steps: readonly number[], bitrate: number): number {
  return (steps.findLast((step) => step * 1000 <= bitrate) ?? Math.min(...steps)) * 1000;
}

function bitrateFor(encoding: AudioEncoding, sampleRate: number, channels: number): number | null {
  const { codec, bitrate, bitrateMode } = encoding;
  if (bitrate === null) return null;
  const isMpeg1 = sampleRate >= 32_000;
  if (codec === 'mp3' && bitrateMode === 'constant') {
    const steps = isMpeg1 ? MPEG_1_BITRATES : MPEG_2_BITRATES;
    return stepDown(steps, sampleRate < 16_000 ? Math.min(bitrate, 64_000) : bitrate);
  }
  if (codec === 'mp2') {
    const steps = channels === 1 ? MP2_MONO_BITRATES : MP2_STEREO_BITRATES;
    return stepDown(isMpeg1 ? steps : MPEG_2_BITRATES, bitrate);
  }
  if (codec === 'opus') return Math.min(bitrate, 256_000 * channels);
  const range = codec === 'vorbis' && VORBIS_BITRATES.find(({ fromRate }) => sampleRate >= fromRate);
  return range
    ? nearestAllowed(between(range.min * 1000 * channels, range.max * 1000 * channels), bitrate)
    : bitrate;
}

export function outputShapeOf(source: SourceAudio, encoding: AudioEncoding): OutputShape {
  const sampleRate = sampleRateFor(source, encoding);
  const channels = nearestAllowed(
    within(encoding.channels, between(1, LIMITS[encoding.codec].channels), 'a number of channels', encoding),
    source.channels ?? ASSUMED.channels,
  );
  const isDeep = source.codec === 'dsd' || (source.lossless === true && (source.bitsPerSample ?? 0) > 16);
  return {
    sampleRate,
    channels,
    sampleFormat: encoding.lossless ? (encoding.sampleFormat ?? (isDeep ? 's24' : 's16')) : null,
    bitrate: bitrateFor(encoding, sampleRate, channels),
  };
}
