import { capsField, capsName, capsOf, type Caps } from '../caps/caps';
import { AAC_PROFILES, aacObjectType } from './aac';
import { bytesOfHex, headerBytesOf, hexOf, readH264Header } from './video';

const CODES = new Map(
  Object.entries({
    'audio/mpeg': 'mp4a.40',
    'audio/x-mulaw': 'ulaw',
    'audio/x-opus': 'opus',
    'image/jpeg': 'mjpg',
    'video/x-av1': 'av01',
    'video/x-h264': 'avc1',
    'video/x-h265': 'hev1',
    'video/x-vp8': 'vp08',
    'video/x-vp9': 'vp09',
  }),
);

const BROWSER_CODES = new Map(
  Object.entries({
    'audio/x-ac3': 'ac-3',
    'audio/x-alac': 'alac',
    'audio/x-eac3': 'ec-3',
    'audio/x-flac': 'flac',
    'audio/x-speex': 'speex',
    'audio/x-vorbis': 'vorbis',
    'video/x-theora': 'theora',
    'video/x-vp8': 'vp8',
    'video/x-vp9': 'vp9',
  }),
);

const MEDIA_TYPES = new Map(
  Object.entries({
    'ac-3': 'audio/x-ac3',
    av01: 'video/x-av1',
    'ec-3': 'audio/x-eac3',
    hev1: 'video/x-h265',
    hvc1: 'video/x-h265',
    opus: 'audio/x-opus',
    ulaw: 'audio/x-mulaw',
    vp08: 'video/x-vp8',
    vp09: 'video/x-vp9',
  }),
);

/** The RFC 6381 codec string that GStreamer gives. It calls MP3 `mp4a.40`, and has none for FLAC or Vorbis. */
export function mimeCodecOf(caps: Caps): string | null {
  const code = CODES.get(capsName(caps)) ?? null;
  const header = headerBytesOf(caps);
  if (code === 'mp4a.40' && header.length > 0) return `${code}.${aacObjectType(header)}`;
  if (code === 'avc1' && header.length === 3) return `${code}.${hexOf(header).toUpperCase()}`;
  return code === 'hev1' && header.length === 12 ? h265CodecOf(header) : code;
}

/** The one to put in a `codecs` parameter for a browser. */
export function browserCodecOf(caps: Caps): string | null {
  if (capsName(caps) === 'audio/mpeg' && capsField(caps, 'mpegversion') === 1)
    return capsField(caps, 'layer') === 3 ? 'mp3' : null;
  return BROWSER_CODES.get(capsName(caps)) ?? mimeCodecOf(caps);
}

/** The formats in a list such as `avc1.42E01E,mp4a.40.2`, without those that GStreamer does not know. */
export function capsFromMimeCodecs(list: string): Caps {
  return list.split(',').flatMap((codec) => {
    const [code = '', detail = '', objectType] = codec.trim().split('.');
    if (code === 'avc1' || code === 'avc3') {
      const { level, profile } = readH264Header(bytesOfHex(detail));
      return capsOf('video/x-h264', { level, profile });
    }
    if (code === 'mp4a' && detail === '40')
      return capsOf('audio/mpeg', { mpegversion: 4, profile: AAC_PROFILES[Number(objectType) - 1] });
    const mediaType = MEDIA_TYPES.get(code);
    return mediaType === undefined ? [] : capsOf(mediaType);
  });
}

function h265CodecOf(header: Uint8Array): string {
  const [first = 0] = header;
  const compatible = parseInt(hexOf(header.subarray(1, 5)), 16)
    .toString(2)
    .padStart(32, '0');
  const constraints =
    hexOf(header.subarray(5, 11))
      .replace(/(?:00)+$/, '')
      .match(/../g) ?? [];
  const parts = [
    `${['', 'A', 'B', 'C'][first >> 6] ?? ''}${first & 0x1f}`,
    parseInt([...compatible].reverse().join(''), 2).toString(16),
    `${first & 0x20 ? 'H' : 'L'}${header[11] ?? 0}`,
    ...constraints,
  ];
  return `hvc1.${parts.join('.').toUpperCase()}`;
}
