import { builtInProfile } from '../built-in-profiles';
import type { EncodingProfile } from '../profiles/profile';
import { parseProfileString } from '../profiles/profile-string';
import { DEFAULT_PROFILE_NAME, type EncodingTarget } from './target';

function byDefault(profile: EncodingProfile): EncodingProfile {
  return { ...profile, name: DEFAULT_PROFILE_NAME };
}

function constantMp3(kilobits: number, rates: string): EncodingProfile {
  const encoder = `lamemp3enc,rate=${rates},channels=[1,2]`;
  const settings = `element-properties,target=bitrate,bitrate=${kilobits},cbr=true`;
  return byDefault({
    ...parseProfileString(`id3mux|element-properties,write-v1=true:${encoder}|${settings}`),
    description: `MP3 at a constant ${kilobits} kbit/s, with ID3v2.3 and ID3v1 tags`,
  });
}

export function shippedTargets(): EncodingTarget[] {
  return [
    {
      name: 'archive',
      category: 'storage-editing',
      description: 'Lossless copies to keep',
      profiles: [
        byDefault({
          ...parseProfileString('flacenc|element-properties,quality=8'),
          description: 'FLAC, as small as it gets',
        }),
        builtInProfile('alac'),
      ],
    },
    {
      name: 'car-stereo',
      category: 'device',
      description: 'A car stereo that reads a USB stick',
      profiles: [constantMp3(256, '{44100,48000}')],
    },
    {
      name: 'old-mp3-player',
      category: 'device',
      description: 'An MP3 player with little room and an old decoder',
      profiles: [constantMp3(128, '44100')],
    },
    {
      name: 'phone',
      category: 'device',
      description: 'A phone or a tablet',
      profiles: [
        byDefault(builtInProfile('aac')),
        ...(['mp3', 'opus', 'vorbis'] as const).map(builtInProfile),
      ],
    },
  ];
}
