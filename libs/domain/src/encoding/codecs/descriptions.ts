import { capsField, capsName, type Caps } from '../caps/caps';

export type FormatFlag = 'container' | 'audio' | 'video' | 'image' | 'subtitle' | 'tag';

export interface FormatDescription {
  codec: string;
  /** What a program needs to read the format, and to write it. */
  decoder: string;
  encoder: string;
  extension: string | null;
  flags: readonly FormatFlag[];
}

type Naming = [title: string, extension?: string];

const GROUPS: [FormatFlag[], Record<string, Naming>][] = [
  [
    ['audio'],
    {
      'audio/AMR': ['Adaptive Multi Rate (AMR)', 'amr'],
      'audio/AMR-WB': ['Adaptive Multi Rate WideBand (AMR-WB)', 'amr'],
      'audio/mpeg': ['MPEG Audio'],
      'audio/x-ac3': ['AC-3 (ATSC A/52)', 'ac3'],
      'audio/x-adpcm': ['ADPCM'],
      'audio/x-alac': ['Apple Lossless Audio (ALAC)'],
      'audio/x-alaw': ['A-Law'],
      'audio/x-dsd': ['Direct Stream Digital (DSD)'],
      'audio/x-dts': ['DTS', 'dts'],
      'audio/x-eac3': ['E-AC-3 (ATSC A/52B)', 'eac3'],
      'audio/x-flac': ['Free Lossless Audio Codec (FLAC)', 'flac'],
      'audio/x-gsm': ['GSM', 'gsm'],
      'audio/x-mod': ['Module Music Format (MOD)', 'mod'],
      'audio/x-mulaw': ['Mu-Law'],
      'audio/x-musepack': ['Musepack (MPC)', 'mpc'],
      'audio/x-opus': ['Opus'],
      'audio/x-pn-realaudio': ['RealAudio'],
      'audio/x-raw': ['Uncompressed audio'],
      'audio/x-sbc': ['Low Complexity Subband Coding', 'sbc'],
      'audio/x-shorten': ['Shorten Lossless', 'shn'],
      'audio/x-speex': ['Speex'],
      'audio/x-true-hd': ['Dolby TrueHD'],
      'audio/x-tta': ['Lossless True Audio (TTA)', 'tta'],
      'audio/x-vorbis': ['Vorbis'],
      'audio/x-wavpack': ['Wavpack', 'wp'],
      'audio/x-wma': ['Windows Media Audio'],
      'audio/x-ape': ["Monkey's Audio (APE)", 'ape'],
    },
  ],
  [
    ['container', 'audio'],
    {
      'audio/ogg': ['Ogg', 'ogg'],
      'audio/webm': ['WebM', 'webm'],
      'audio/x-aiff': ['Audio Interchange File Format (AIFF)', 'aiff'],
      'audio/x-au': ['Sun .au', 'au'],
      'audio/x-caf': ['Apple Core Audio Format', 'caf'],
      'audio/x-matroska': ['Matroska', 'mka'],
      'audio/x-rf64': ['Broadcast Wave Format', 'rf64'],
      'audio/x-w64': ['Sonic Foundry Wave64', 'w64'],
      'audio/x-wav': ['WAV', 'wav'],
    },
  ],
  [['container'], { 'audio/x-m4a': ['MPEG-4 AAC', 'm4a'] }],
  [['container', 'audio', 'tag'], { 'application/x-apetag': ['APE tag'], 'application/x-id3': ['ID3 tag'] }],
  [
    ['container', 'audio', 'video'],
    {
      'application/vnd.rn-realmedia': ['Realmedia', 'rm'],
      'application/x-3gp': ['3GP', '3gp'],
      'video/x-flv': ['Flash', 'flv'],
    },
  ],
  [
    ['container', 'audio', 'video', 'subtitle'],
    { 'video/mpegts': ['MPEG-2 Transport Stream', 'ts'], 'video/webm': ['WebM', 'webm'] },
  ],
  [
    ['container', 'audio', 'video', 'image', 'subtitle'],
    {
      'application/mxf': ['Material eXchange Format (MXF)', 'mxf'],
      'application/ogg': ['Ogg', 'ogg'],
      'video/ogg': ['Ogg', 'ogv'],
      'video/quicktime': ['Quicktime', 'mov'],
      'video/x-matroska': ['Matroska', 'mkv'],
      'video/x-ms-asf': ['Advanced Streaming Format (ASF)', 'asf'],
      'video/x-msvideo': ['Audio Video Interleave (AVI)', 'avi'],
    },
  ],
  [
    ['video'],
    {
      'video/mpeg': ['MPEG Video'],
      'video/x-av1': ['AV1'],
      'video/x-divx': ['DivX MPEG-4'],
      'video/x-dnxhd': ['Digital Nonlinear Extensible High Definition (DNxHD)'],
      'video/x-dv': ['Digital Video (DV)'],
      'video/x-ffv': ['FFMpeg v1'],
      'video/x-flash-video': ['Sorenson Spark Video'],
      'video/x-h263': ['H.263', 'h263'],
      'video/x-h264': ['H.264', 'h264'],
      'video/x-h265': ['H.265', 'h265'],
      'video/x-huffyuv': ['Huffyuv'],
      'video/x-prores': ['Apple ProRes'],
      'video/x-raw': ['Uncompressed video'],
      'video/x-theora': ['Theora'],
      'video/x-vp8': ['VP8'],
      'video/x-vp9': ['VP9'],
      'video/x-wmv': ['Windows Media Video'],
    },
  ],
  [['video', 'image'], { 'image/jpeg': ['JPEG', 'jpg'], 'image/png': ['PNG', 'png'] }],
  [['image'], { 'image/bmp': ['BMP', 'bmp'], 'image/gif': ['GIF', 'gif'], 'image/tiff': ['TIFF', 'tiff'] }],
  [
    ['subtitle'],
    {
      'application/x-ass': ['Advanced SubStation Alpha'],
      'application/x-subtitle': ['Subtitle'],
      'text/x-raw': ['Timed Text'],
    },
  ],
];

/** Names a format as GStreamer does. An unknown one is named by its media type. */
export function describeCaps(caps: Caps): FormatDescription {
  const name = capsName(caps);
  const [usualFlags = [], namings] = GROUPS.find(([, group]) => Object.hasOwn(group, name)) ?? [];
  const isSystemStream = name === 'video/mpeg' && capsField(caps, 'systemstream') === true;
  const flags: FormatFlag[] = isSystemStream ? ['container', 'audio', 'video', 'subtitle'] : usualFlags;
  const [codec, extension = null] = refine(caps, namings?.[name] ?? [name]);
  const [reader, writer] = flags.includes('container') ? ['demuxer', 'muxer'] : ['decoder', 'encoder'];
  return { codec, decoder: `${codec} ${reader}`, encoder: `${codec} ${writer}`, extension, flags };
}

/** For the formats whose name depends on their fields. */
function refine(caps: Caps, usual: Naming): Naming {
  const [title, extension] = usual;
  const numberOf = (field: string, known: number[]): number | undefined =>
    known.find((number) => number === capsField(caps, field));
  const version = numberOf('mpegversion', [1, 2, 4]);
  switch (capsName(caps)) {
    case 'audio/mpeg': {
      const layer = numberOf('layer', [1, 2, 3]);
      if (version !== 1) return version ? [`MPEG-${version} AAC`, 'aac'] : usual;
      return layer ? [`MPEG-1 Layer ${layer} (MP${layer})`, `mp${layer}`] : ['MPEG-1 Audio', 'mp3'];
    }
    case 'audio/x-raw': {
      const [, kind, bits] = /^([SUF])(\d+)/.exec(String(capsField(caps, 'format'))) ?? [];
      return bits ? [`Raw ${bits}-bit ${kind === 'F' ? 'floating-point' : 'PCM'} audio`] : usual;
    }
    case 'audio/x-wma':
    case 'video/x-wmv': {
      const release = numberOf('wmaversion', [1, 2, 3]) ?? numberOf('wmvversion', [1, 2, 3]);
      return release ? [`${title} ${release + 6}`] : usual;
    }
    case 'video/mpeg':
      if (!version) return usual;
      if (capsField(caps, 'systemstream') === true) return [`MPEG-${version} System Stream`, 'mpg'];
      return [`MPEG-${version} Video${profileSuffix(caps)}`];
    case 'video/x-h264':
    case 'video/x-h265':
      return [title + profileSuffix(caps), extension];
    default:
      return usual;
  }
}

function profileSuffix(caps: Caps): string {
  const profile = capsField(caps, 'profile');
  if (typeof profile !== 'string') return '';
  const words = profile.replace('cavlc', 'CAVLC').split('-');
  return ` (${words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(' ')} Profile)`;
}
