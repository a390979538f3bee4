import type { AudioEncoding } from './audio-encoding';
import type { EncodingProfile } from './profiles/profile';
import { parseProfileString } from './profiles/profile-string';
import { toAudioEncoding } from './profiles/to-audio-encoding';

export const BUILT_IN_PROFILE_NAMES = ['mp3', 'opus', 'vorbis', 'aac', 'flac', 'alac', 'wav'] as const;
export type BuiltInProfileName = (typeof BUILT_IN_PROFILE_NAMES)[number];

const MP4 = 'mp4mux|element-properties,faststart=true';

/** They use no presets, so that no preset file can change them. */
const BUILT_IN: Record<BuiltInProfileName, [description: string, profile: string]> = {
  mp3: [
    'MP3 at about 190 kbit/s, which everything plays',
    'id3mux:lamemp3enc|element-properties,quality=2,cbr=true',
  ],
  opus: [
    'Opus at 128 kbit/s: the best sound for its size',
    'oggmux:opusenc|element-properties,bitrate=128000,bitrate-type=vbr',
  ],
  vorbis: ['Ogg Vorbis at about 160 kbit/s', 'oggmux:vorbisenc|element-properties,quality=0.5'],
  aac: ['AAC at 192 kbit/s, in MP4', `${MP4}:avenc_aac|element-properties,bitrate=192000`],
  flac: ['FLAC: lossless', 'flacenc'],
  alac: ['Apple Lossless, in MP4', `${MP4}:avenc_alac`],
  wav: ['WAV: uncompressed, at 16 bits', 'wavenc:audio/x-raw'],
};

export function isBuiltInProfileName(name: string): name is BuiltInProfileName {
  return BUILT_IN_PROFILE_NAMES.some((known) => known === name);
}

export function builtInProfile(name: BuiltInProfileName): EncodingProfile {
  const [description, text] = BUILT_IN[name];
  return { ...parseProfileString(text), name, description };
}

export function builtInEncoding(name: BuiltInProfileName): AudioEncoding {
  return toAudioEncoding(name, builtInProfile(name), () => undefined);
}
