import type { AudioEncoding } from './audio-encoding';

export const BUILT_IN_PROFILE_NAMES = ['mp3', 'opus', 'vorbis', 'aac', 'flac', 'alac', 'wav'] as const;
export type BuiltInProfileName = (typeof BUILT_IN_PROFILE_NAMES)[number];

export function isBuiltInProfileName(name: string): name is BuiltInProfileName {
  return BUILT_IN_PROFILE_NAMES.some((known) => known === name);
}

const FACTS: Record<
  BuiltInProfileName,
  Pick<AudioEncoding, 'codec' | 'container' | 'extension' | 'mediaType'> & Partial<AudioEncoding>
> = {
  mp3: {
    codec: 'mp3',
    container: 'id3',
    extension: 'mp3',
    mediaType: 'audio/mpeg',
    quality: 2,
    tuning: { id3Version: 3 },
  },
  opus: {
    codec: 'opus',
    container: 'ogg',
    extension: 'opus',
    mediaType: 'audio/ogg',
    bitrate: 128_000,
    bitrateMode: 'variable',
  },
  vorbis: { codec: 'vorbis', container: 'ogg', extension: 'ogg', mediaType: 'audio/ogg', quality: 5 },
  aac: {
    codec: 'aac',
    container: 'mp4',
    extension: 'm4a',
    mediaType: 'audio/mp4',
    bitrate: 192_000,
    bitrateMode: 'average',
    tuning: { fastStart: true },
  },
  flac: { codec: 'flac', container: 'none', extension: 'flac', mediaType: 'audio/flac', lossless: true },
  alac: {
    codec: 'alac',
    container: 'mp4',
    extension: 'm4a',
    mediaType: 'audio/mp4',
    lossless: true,
    tuning: { fastStart: true },
  },
  wav: {
    codec: 'pcm',
    container: 'wav',
    extension: 'wav',
    mediaType: 'audio/wav',
    lossless: true,
    sampleFormat: 's16',
  },
};

export function builtInEncoding(name: BuiltInProfileName): AudioEncoding {
  return {
    name,
    lossless: false,
    bitrate: null,
    bitrateMode: null,
    quality: null,
    sampleRates: null,
    channels: null,
    sampleFormat: null,
    tuning: {},
    ...FACTS[name],
  };
}
