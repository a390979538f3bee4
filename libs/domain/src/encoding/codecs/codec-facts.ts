import { invalid } from '../../errors';
import { capsField, capsName, withCapsFields, type Caps } from '../caps/caps';
import { formatCaps } from '../caps/format-caps';
import { inMessage, parseCaps } from '../caps/parse-caps';
import { readScalar } from '../caps/scalars';
import { readAacConfig, writeAacConfig } from './aac';
import { describeCaps, type FormatDescription } from './descriptions';
import { browserCodecOf, capsFromMimeCodecs, mimeCodecOf } from './mime-codecs';
import { plainOpusHeader, readOpusHeader, writeOpusHeader } from './opus';
import {
  h264LevelIdc,
  h265LevelIdc,
  headerBytesOf,
  hexOf,
  readH264Header,
  readH265Header,
  readMpeg4VideoHeader,
} from './video';

export type HeaderFacts = Readonly<Record<string, string | number | number[] | null>>;

export interface CodecFacts extends FormatDescription {
  caps: string;
  mimeCodec: string | null;
  browserCodec: string | null;
  /** What the codec's header says, for AAC, Opus, H.264, H.265 and MPEG-4 video. */
  header: HeaderFacts | null;
}

/** All that is known of one format. Its header is the `codec_data` field. */
export function codecFactsOf(given: Caps): CodecFacts {
  const caps = withImpliedHeader(given);
  const header = headerFactsOf(caps);
  const profile = typeof header?.['profile'] === 'string' ? header['profile'] : null;
  return {
    caps: formatCaps(withoutHeader(given)),
    ...describeCaps(withCapsFields(caps, { profile })),
    mimeCodec: mimeCodecOf(caps),
    browserCodec: browserCodecOf(caps),
    header,
  };
}

/** Takes caps, or a list of MIME codecs such as `avc1.640028,mp4a.40.2`. */
export function explainCodecs(text: string): CodecFacts[] {
  const caps = text.includes('/') ? parseCaps(text) : capsFromMimeCodecs(text);
  if (caps.length > 0) return caps.map((structure) => codecFactsOf([structure]));
  const next = 'Give one such as mp4a.40.2, or a media type such as audio/x-flac';
  throw invalid(`${inMessage(text)} is no MIME codec that is known. ${next}.`);
}

export function withoutHeader(caps: Caps): Caps {
  return caps.map((one) => ({
    ...one,
    fields: new Map([...one.fields].filter(([key]) => key !== 'codec_data')),
  }));
}

function isAac(caps: Caps): boolean {
  return capsName(caps) === 'audio/mpeg' && [2, 4].includes(Number(capsField(caps, 'mpegversion')));
}

/** AAC in ADTS and Opus in MPEG-TS carry no header, but their fields say what it would be. */
function withImpliedHeader(caps: Caps): Caps {
  const [rate, channels] = [Number(capsField(caps, 'rate')), Number(capsField(caps, 'channels'))];
  const isPlainOpus = capsName(caps) === 'audio/x-opus' && (channels === 1 || channels === 2);
  const implied = isAac(caps)
    ? writeAacConfig(String(capsField(caps, 'profile')), rate, channels)
    : isPlainOpus && writeOpusHeader(plainOpusHeader(rate || 48_000, channels));
  if (!implied || headerBytesOf(caps).length > 0) return caps;
  return withCapsFields(caps, { codec_data: readScalar('buffer', hexOf(implied)) });
}

function headerFactsOf(caps: Caps): HeaderFacts | null {
  const bytes = headerBytesOf(caps);
  const name = capsName(caps);
  if (name === 'video/x-h264' || name === 'video/x-h265') {
    const [read, idcOf] =
      name === 'video/x-h264' ? [readH264Header, h264LevelIdc] : [readH265Header, h265LevelIdc];
    const stated = (field: string): string | null => capsField(caps, field)?.toString() ?? null;
    const facts = bytes.length > 0 ? read(bytes) : { profile: stated('profile'), level: stated('level') };
    return facts.profile === null && facts.level === null
      ? null
      : { ...facts, levelIdc: idcOf(facts.level ?? '') };
  }
  if (bytes.length === 0) return null;
  const facts =
    (isAac(caps) && readAacConfig(bytes)) ||
    (name === 'audio/x-opus' && readOpusHeader(bytes)) ||
    (name === 'video/mpeg' && readMpeg4VideoHeader(bytes));
  return facts ? { ...facts, hex: hexOf(bytes) } : null;
}
