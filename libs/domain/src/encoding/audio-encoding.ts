/** Named as a track's `codec` is. */
export type AudioCodec =
  'mp3' | 'mp2' | 'aac' | 'ac3' | 'opus' | 'vorbis' | 'speex' | 'flac' | 'alac' | 'wavpack' | 'pcm';

/** `none` is the codec's own stream: MP3 without a tag, ADTS for AAC, a native FLAC or WavPack file. */
export type AudioContainer = 'none' | 'id3' | 'ogg' | 'mp4' | 'wav' | 'aiff' | 'matroska' | 'webm';

export type SampleFormat = 'u8' | 's16' | 's24' | 's32' | 'f32' | 'f64';

export type BitrateMode = 'constant' | 'average' | 'constrained' | 'variable';

/** The numbers that a restriction lets through, as inclusive ranges. One number is a range of one. */
export type AllowedNumbers = readonly { min: number; max: number }[];

/** Finer settings. One that is absent is left to the encoder. */
export interface EncoderTuning {
  /** On the codec's own scale: LAME 0 (slowest) to 9, Opus and Speex up to 10, FLAC and WavPack up to 8. */
  compressionLevel?: number;
  /** Bits a second, for Vorbis. */
  minBitrate?: number;
  maxBitrate?: number;
  /** The rest of the codec's settings are for Opus. */
  application?: 'audio' | 'voip' | 'lowdelay';
  frameMs?: number;
  cutoffHz?: number;
  errorCorrection?: boolean;
  packetLossPercent?: number;
  /** For the `id3` container: the minor version of the ID3v2 tag, and whether an ID3v1 tag follows. */
  id3Version?: 3 | 4;
  id3v1?: boolean;
  /** For `mp4`: the index goes before the audio. */
  fastStart?: boolean;
}

/** All that an encoder needs to know of one profile. It is plain JSON, and its container takes its codec. */
export interface AudioEncoding {
  /** For messages: a built-in name, `target/profile`, or the profile string. */
  name: string;
  codec: AudioCodec;
  container: AudioContainer;
  /** As players expect it, without the dot: `opus`, `m4a`, `wv`. */
  extension: string;
  /** The Content-Type of the file. */
  mediaType: string;
  lossless: boolean;
  /** Bits a second. Null when `quality` decides, and for a lossless codec. */
  bitrate: number | null;
  /** Null when `bitrate` is. */
  bitrateMode: BitrateMode | null;
  /** On the codec's own scale: LAME 0 (best) to 9.999, Vorbis -1 to 10, Speex 0 to 10. */
  quality: number | null;
  /** The profile's restrictions; null where it has none. What the codec itself cannot take is not in here. */
  sampleRates: AllowedNumbers | null;
  channels: AllowedNumbers | null;
  /** Null keeps the source's depth as far as the codec can. Never null for `pcm`. */
  sampleFormat: SampleFormat | null;
  tuning: EncoderTuning;
}

export function allowsNumber(allowed: AllowedNumbers | null, value: number): boolean {
  return allowed === null || allowed.some(({ min, max }) => min <= value && value <= max);
}

/** The allowed number that is closest to `value`; of two as close, the higher. */
export function nearestAllowed(allowed: AllowedNumbers | null, value: number): number {
  const candidates = (allowed ?? []).map(({ min, max }) => Math.min(max, Math.max(min, value)));
  return candidates.sort((a, b) => Math.abs(a - value) - Math.abs(b - value) || b - a)[0] ?? value;
}
