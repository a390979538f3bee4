import { allowsNumber, type AudioCodec, type AudioEncoding } from '../encoding/audio-encoding';
import type { AudioProperties } from '../tracks/file-facts';
import { BITS_OF_SAMPLE_FORMAT } from './output-shape';

/** What is known of a source's audio. A track as the API gives it will do, and so will a file's properties. */
export type SourceAudio = {
  [Key in Exclude<keyof AudioProperties, 'replayGain'>]?: AudioProperties[Key] | null;
};

export type EncodingChoice = AudioEncoding | 'copy';

/** Encoding lossy audio again loses quality, which is worth it only if it saves a third of the size. */
const TOLERATED_EXCESS = 1.5;
/** A measured bit rate includes the container's own bytes. */
export const MEASURING_MARGIN = 1.05;

/** A codec's own stream, as `AudioProperties.container` names it. */
const OWN_CONTAINERS: Partial<Record<AudioCodec, string>> = {
  mp3: 'mpeg',
  mp2: 'mpeg',
  aac: 'adts',
  flac: 'flac',
  wavpack: 'wavpack',
};

export function hasFormatOf(source: SourceAudio, { codec, container }: AudioEncoding): boolean {
  const wanted = container === 'none' || container === 'id3' ? OWN_CONTAINERS[codec] : container;
  return source.codec === codec && wanted !== undefined && source.container === wanted;
}

function hasBitrateOf(source: SourceAudio, { bitrate, bitrateMode }: AudioEncoding): boolean {
  if (bitrate === null) return true;
  if (bitrateMode !== 'constant') return (source.bitrate ?? Infinity) <= bitrate * TOLERATED_EXCESS;
  return source.vbr !== true && (source.bitrate ?? Infinity) <= bitrate * MEASURING_MARGIN;
}

/** Whether whatever plays the encoding plays the source as it is. */
function fitsEncoding(source: SourceAudio, encoding: AudioEncoding): boolean {
  const { sampleRates, channels, sampleFormat, lossless } = encoding;
  return (
    hasFormatOf(source, encoding) &&
    hasBitrateOf(source, encoding) &&
    allowsNumber(sampleRates, source.sampleRate ?? NaN) &&
    allowsNumber(channels, source.channels ?? NaN) &&
    (!lossless || sampleFormat === null || source.bitsPerSample === BITS_OF_SAMPLE_FORMAT[sampleFormat])
  );
}

/**
 * A source that fits any candidate is copied; any other gets the first, or if it is lossy, the first lossy one.
 * Where every candidate is lossless, a lossy source is copied as it is, unless `isLosslessAsked`.
 */
export function chooseEncoding(
  source: SourceAudio,
  candidates: readonly AudioEncoding[],
  isLosslessAsked = false,
): EncodingChoice {
  if (candidates.some((candidate) => fitsEncoding(source, candidate))) return 'copy';
  const [first = 'copy'] = candidates;
  if (source.lossless !== false) return first;
  return candidates.find(({ lossless }) => !lossless) ?? (isLosslessAsked ? first : 'copy');
}
