import type { AudioCodec, BitrateMode, EncoderTuning } from '../audio-encoding';
import type { Plain } from '../caps/scalars';
import { choice, decimal, integer, onOrOff } from './element';
import type { CodecElement, EncoderSettings, PropertySpec } from './element';

const MONO = { channels: [{ min: 1, max: 1 }] };
const AAC = 'audio/mpeg,mpegversion=4';
const MPEG_RATES = '16000,22050,24000,32000,44100,48000';

function bitrate(
  initial: number,
  min: number,
  max: number,
  unit: 'bit/s' | 'kbit/s' = 'bit/s',
): PropertySpec {
  return { ...integer(initial, min, max), unit, about: 'The bit rate' };
}

function pick<T>(table: Record<string, T>, nickname: Plain | undefined): T | undefined {
  return table[String(nickname)];
}

/** Leaves out what is undefined, so that the result is plain JSON. */
function tuned(tuning: EncoderTuning): EncoderSettings {
  return { tuning: Object.fromEntries(Object.entries(tuning).filter(([, value]) => value !== undefined)) };
}

/** GStreamer writes 0 or -1 for a rate that is not set. */
function ifSet(rate: Plain | undefined): number | undefined {
  return Number(rate) > 0 ? Number(rate) : undefined;
}

const LAME: CodecElement = {
  name: 'lamemp3enc',
  typeName: 'GstLameMP3Enc',
  type: 'audio',
  codec: 'mp3',
  produces: `audio/mpeg,mpegversion=1,layer=3,rate={8000,11025,12000,${MPEG_RATES}},channels=[1,2]`,
  properties: {
    target: { ...choice('quality', ['quality', 'bitrate']), about: 'Which of the two decides' },
    bitrate: { ...bitrate(128, 8, 320, 'kbit/s'), implies: { target: 'bitrate' } },
    cbr: { ...onOrOff(false), about: 'Keeps the bit rate constant, when it decides' },
    quality: { ...decimal(4, 0, 9.999), about: '0 is the best', implies: { target: 'quality' } },
    'encoding-engine-quality': {
      ...choice('standard', ['fast', 'standard', 'high']),
      about: 'How much time the encoder spends',
    },
    mono: { ...onOrOff(false), about: 'Mixes down to one channel' },
  },
  settings: (values) => ({
    ...(values['target'] === 'bitrate'
      ? { bitrate: Number(values['bitrate']) * 1000, bitrateMode: values['cbr'] ? 'constant' : 'average' }
      : { quality: Number(values['quality']) }),
    ...(values['mono'] === true && MONO),
    ...tuned({ compressionLevel: pick({ fast: 7, high: 2 }, values['encoding-engine-quality']) }),
  }),
};

const VORBIS: CodecElement = {
  name: 'vorbisenc',
  typeName: 'GstVorbisEnc',
  type: 'audio',
  codec: 'vorbis',
  produces: 'audio/x-vorbis,rate=[1,200000],channels=[1,255]',
  properties: {
    quality: { ...decimal(0.3, -0.1, 1), about: '1 is the best', implies: { bitrate: -1 } },
    bitrate: { ...bitrate(-1, -1, 250_001), about: 'The bit rate; -1 lets the quality decide' },
    managed: { ...onOrOff(false), about: 'Keeps the bit rate within the next two' },
    'min-bitrate': { ...bitrate(-1, -1, 250_001), about: 'The lowest bit rate', implies: { managed: true } },
    'max-bitrate': { ...bitrate(-1, -1, 250_001), about: 'The highest bit rate', implies: { managed: true } },
  },
  settings(values) {
    const [minBitrate, maxBitrate] = ['min-bitrate', 'max-bitrate'].map((name) =>
      values['managed'] ? ifSet(values[name]) : undefined,
    );
    const rate = ifSet(values['bitrate']) ?? maxBitrate ?? minBitrate;
    if (rate === undefined) return { quality: Number((Number(values['quality']) * 10).toFixed(5)) };
    return { bitrate: rate, bitrateMode: 'average', ...tuned({ minBitrate, maxBitrate }) };
  },
};

const OPUS: CodecElement = {
  name: 'opusenc',
  typeName: 'GstOpusEnc',
  type: 'audio',
  codec: 'opus',
  produces: 'audio/x-opus',
  properties: {
    bitrate: bitrate(64_000, 4000, 650_000),
    'bitrate-type': {
      ...choice('constrained-vbr', ['cbr', 'vbr', 'constrained-vbr']),
      about: 'How far the bit rate may vary',
    },
    'audio-type': {
      ...choice('generic', { generic: 2049, voice: 2048, 'restricted-lowdelay': 2051 }),
      about: 'What the sound is',
    },
    'frame-size': {
      ...choice('20', { '2.5': 2, 5: 5, 10: 10, 20: 20, 40: 40, 60: 60 }),
      about: 'Milliseconds in a frame',
    },
    complexity: { ...integer(10, 0, 10), about: 'How much time the encoder spends' },
    bandwidth: {
      ...choice('fullband', {
        narrowband: 1101,
        mediumband: 1102,
        wideband: 1103,
        superwideband: 1104,
        fullband: 1105,
        auto: -1000,
      }),
      about: 'How much treble is kept',
    },
    'inband-fec': { ...onOrOff(false), about: 'Adds data to recover lost packets' },
    'packet-loss-percentage': { ...integer(0, 0, 100), about: 'The loss to prepare for' },
    dtx: onOrOff(false),
    'max-payload-size': integer(4000, 2, 4000),
  },
  settings: (values) => ({
    bitrate: Number(values['bitrate']),
    bitrateMode:
      pick<BitrateMode>({ cbr: 'constant', vbr: 'variable' }, values['bitrate-type']) ?? 'constrained',
    ...tuned({
      application: pick({ voice: 'voip', 'restricted-lowdelay': 'lowdelay' } as const, values['audio-type']),
      frameMs: values['frame-size'] === '20' ? undefined : Number(values['frame-size']),
      compressionLevel: values['complexity'] === 10 ? undefined : Number(values['complexity']),
      cutoffHz: pick(
        { narrowband: 4000, mediumband: 6000, wideband: 8000, superwideband: 12_000 },
        values['bandwidth'],
      ),
      errorCorrection: values['inband-fec'] === true || undefined,
      packetLossPercent: ifSet(values['packet-loss-percentage']),
    }),
  }),
};

const FLAC: CodecElement = {
  name: 'flacenc',
  typeName: 'GstFlacEnc',
  type: 'audio',
  codec: 'flac',
  produces: 'audio/x-flac',
  properties: {
    quality: {
      ...choice('5', [...'0123456789']),
      about: 'Higher is smaller and slower; the sound is the same',
    },
    blocksize: integer(4608, 16, 65_535),
    'streamable-subset': onOrOff(true),
    'mid-side-stereo': onOrOff(true),
    'loose-mid-side-stereo': onOrOff(false),
    'max-lpc-order': integer(8, 0, 32),
    'qlp-coeff-precision': integer(0, 0, 32),
    'qlp-coeff-prec-search': onOrOff(false),
    'escape-coding': onOrOff(false),
    'exhaustive-model-search': onOrOff(false),
    'min-residual-partition-order': integer(3, 0, 16),
    'max-residual-partition-order': integer(3, 0, 16),
    'rice-parameter-search-dist': integer(0, 0, 15),
    padding: integer(0),
    seekpoints: integer(-10, -2_147_483_647),
  },
  settings: ({ quality }) =>
    tuned({ compressionLevel: quality === '5' ? undefined : Math.min(8, Number(quality)) }),
};

const WAVPACK: CodecElement = {
  name: 'wavpackenc',
  typeName: 'GstWavpackEnc',
  type: 'audio',
  codec: 'wavpack',
  produces: 'audio/x-wavpack,channels=[1,8],rate=[6000,192000]',
  properties: {
    mode: {
      ...choice('normal', { fast: 1, normal: 2, high: 3, veryhigh: 4 }),
      about: 'Higher is smaller and slower; the sound is the same',
    },
    bitrate: integer(0, 0, 9_600_000),
    'bits-per-sample': decimal(0, 0, 24),
    'correction-mode': choice('off', ['off', 'on', 'optimized']),
    'extra-processing': integer(0, 0, 6),
    'joint-stereo-mode': choice('auto', ['auto', 'leftright', 'midside']),
    md5: onOrOff(false),
  },
  settings: ({ mode }) => tuned({ compressionLevel: pick({ fast: 0, high: 2, veryhigh: 3 }, mode) }),
};

const SPEEX: CodecElement = {
  name: 'speexenc',
  typeName: 'GstSpeexEnc',
  type: 'audio',
  codec: 'speex',
  produces: 'audio/x-speex,rate=[6000,48000],channels=[1,2]',
  properties: {
    quality: { ...decimal(8, 0, 10), about: '10 is the best', implies: { bitrate: 0, abr: 0 } },
    bitrate: { ...integer(0), unit: 'bit/s', about: 'A constant bit rate; 0 lets the quality decide' },
    abr: { ...integer(0), unit: 'bit/s', about: 'An average bit rate; 0 for none' },
    complexity: { ...integer(3), about: 'How much time the encoder spends' },
    mode: choice('auto', ['auto', 'uwb', 'wb', 'nb']),
    vbr: onOrOff(false),
    vad: onOrOff(false),
    dtx: onOrOff(false),
    nframes: integer(1),
  },
  settings({ quality, bitrate: constant, abr, complexity }) {
    const rate = ifSet(abr) ?? ifSet(constant);
    return {
      ...(rate === undefined
        ? { quality: Number(quality) }
        : { bitrate: rate, bitrateMode: ifSet(abr) ? 'average' : 'constant' }),
      ...tuned({ compressionLevel: Math.min(10, Number(complexity)) }),
    };
  },
};

const TWOLAME: CodecElement = {
  name: 'twolamemp2enc',
  typeName: 'GstTwoLame',
  type: 'audio',
  codec: 'mp2',
  produces: `audio/mpeg,mpegversion=1,layer=2,rate={${MPEG_RATES}},channels=[1,2]`,
  properties: {
    bitrate: bitrate(192, 8, 384, 'kbit/s'),
    mode: {
      ...choice('joint', { auto: -1, stereo: 0, joint: 1, dual: 2, mono: 3 }),
      about: 'mono mixes down to one channel',
    },
  },
  settings: (values) => ({
    bitrate: Number(values['bitrate']) * 1000,
    bitrateMode: 'constant',
    ...(values['mode'] === 'mono' && MONO),
  }),
};

/** An encoder whose one setting is its bit rate, where 0 stands for the usual one. */
function byBitrate(
  name: string,
  codec: AudioCodec,
  produces: string,
  { initial = 0, max = 640_000, typeName = name } = {},
): CodecElement {
  const [usual, bitrateMode] =
    codec === 'aac' ? [128_000, 'average' as const] : [192_000, 'constant' as const];
  return {
    name,
    typeName,
    type: 'audio',
    codec,
    produces,
    properties: { bitrate: bitrate(initial, 0, max) },
    settings: (values) => ({ bitrate: ifSet(values['bitrate']) ?? usual, bitrateMode }),
  };
}

/** Of those that write the same format, the first is used unless a profile names another. */
export const AUDIO_ENCODERS: readonly CodecElement[] = [
  LAME,
  VORBIS,
  OPUS,
  FLAC,
  WAVPACK,
  SPEEX,
  TWOLAME,
  byBitrate('avenc_aac', 'aac', `${AAC},channels=[1,8],rate=[4000,96000]`),
  byBitrate('voaacenc', 'aac', `${AAC},channels=[1,2],rate=[8000,96000]`, {
    initial: 128_000,
    max: 320_000,
    typeName: 'GstVoAacEnc',
  }),
  byBitrate('faac', 'aac', `${AAC},rate=[8000,96000]`, {
    initial: 128_000,
    max: 320_000,
    typeName: 'GstFaac',
  }),
  byBitrate('fdkaacenc', 'aac', `${AAC},rate=[8000,96000]`, { typeName: 'GstFdkAacEnc' }),
  byBitrate('avenc_ac3', 'ac3', 'audio/x-ac3,channels=[1,6],rate={32000,44100,48000}'),
  byBitrate('avenc_ac3_fixed', 'ac3', 'audio/x-ac3,channels=[1,6],rate={32000,44100,48000}'),
  byBitrate('avenc_mp2', 'mp2', TWOLAME.produces, { max: 384_000 }),
  { name: 'avenc_alac', type: 'audio', codec: 'alac', produces: 'audio/x-alac' },
];
