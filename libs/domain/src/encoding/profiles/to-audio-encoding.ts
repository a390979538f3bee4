import { invalid } from '../../errors';
import type {
  AllowedNumbers,
  AudioCodec,
  AudioContainer,
  AudioEncoding,
  SampleFormat,
} from '../audio-encoding';
import { boundsOf, capsName, capsOf, choicesOf, type Caps, type CapsValue } from '../caps/caps';
import { shortCapsValue } from '../caps/format-caps';
import { describeCaps } from '../codecs/descriptions';
import type { EncoderSettings } from '../elements/element';
import { elementOf, elementValues, type PresetLookup } from './element-values';
import { elementsFor, fullFormatOf, newProfile, type EncodingProfile } from './profile';

const LOSSLESS: readonly AudioCodec[] = ['flac', 'alac', 'wavpack', 'pcm'];

/** The codecs that each container can carry, with the file's extension for each. */
const EXTENSIONS: Record<AudioContainer, Partial<Record<AudioCodec, string>>> = {
  none: { mp3: 'mp3', mp2: 'mp2', aac: 'aac', ac3: 'ac3', flac: 'flac', wavpack: 'wv' },
  id3: { mp3: 'mp3' },
  ogg: { vorbis: 'ogg', opus: 'opus', flac: 'oga', speex: 'spx' },
  mp4: { aac: 'm4a', alac: 'm4a', mp3: 'm4a', ac3: 'm4a' },
  wav: { pcm: 'wav' },
  aiff: { pcm: 'aiff' },
  webm: { vorbis: 'webm', opus: 'webm' },
  matroska: Object.fromEntries(
    ['mp3', 'mp2', 'aac', 'ac3', 'opus', 'vorbis', ...LOSSLESS].map((codec) => [codec, 'mka']),
  ),
};

const CONTAINERS = Object.keys(EXTENSIONS) as AudioContainer[];

const MEDIA_TYPES: Partial<Record<AudioContainer | AudioCodec, string>> = {
  id3: 'audio/mpeg',
  mp3: 'audio/mpeg',
  mp2: 'audio/mpeg',
  matroska: 'audio/x-matroska',
  wavpack: 'audio/x-wavpack',
};

interface Layout {
  stream: EncodingProfile;
  codec: AudioCodec;
  container: AudioContainer;
  extension: string;
}

/** Whether the encoder can write the profile's formats. Its settings may still be wrong. */
export function isEncodable(profile: EncodingProfile): boolean {
  return typeof layoutOf(profile) !== 'string';
}

export function toAudioEncoding(
  name: string,
  profile: EncodingProfile,
  presets: PresetLookup,
): AudioEncoding {
  const layout = layoutOf(profile);
  if (typeof layout === 'string') throw invalid(layout, 'See "ledgerline profile list".');
  const { stream, codec, container, extension } = layout;
  const { channels, tuning, ...rate } = settingsOf(stream, presets);
  const limits = [stream.restriction ?? [], stream.format];
  const kind = container === 'none' ? codec : container;
  return {
    name,
    codec,
    container,
    extension,
    mediaType: MEDIA_TYPES[kind] ?? `audio/${kind}`,
    lossless: LOSSLESS.includes(codec),
    bitrate: null,
    bitrateMode: null,
    quality: null,
    ...rate,
    sampleRates: allowedBy(limits, 'rate'),
    channels: channels ?? allowedBy(limits, 'channels'),
    sampleFormat: sampleFormatOf(limits) ?? (codec === 'pcm' ? 's16' : null),
    tuning: { ...tuning, ...(profile !== stream && settingsOf(profile, presets).tuning) },
  };
}

/** The profile's codec and container, or why the encoder cannot write it. */
function layoutOf(profile: EncodingProfile): Layout | string {
  const parts = [profile, ...profile.streams];
  if (parts.some(({ type }) => type === 'video'))
    return 'This profile has video, and the encoder is for audio. Choose an audio profile, such as mp3 or flac.';
  const titleOf = (part: EncodingProfile): string => describeCaps(fullFormatOf(part)).codec;
  const unknown = (part: EncodingProfile): string =>
    `The encoder does not write ${titleOf(part)}. Choose another format.`;
  const asked = profile.type === 'container' ? elementsFor(profile)[0]?.container : 'none';
  if (asked === undefined) return unknown(profile);
  const isForPcm = EXTENSIONS[asked].pcm === asked;
  const stream =
    parts.find(({ type }) => type === 'audio') ?? (isForPcm && newProfile('audio', capsOf('audio/x-raw')));
  if (!stream)
    return `The profile has nothing to put in ${titleOf(profile)}. Add an audio stream after a colon.`;
  const codec = capsName(stream.format) === 'audio/x-raw' ? 'pcm' : elementsFor(stream)[0]?.codec;
  if (codec === undefined) return unknown(stream);
  // No player opens bare Vorbis or ALAC, so a codec without a file of its own gets its usual container.
  const container = asked === 'none' ? (CONTAINERS.find((one) => EXTENSIONS[one][codec]) ?? asked) : asked;
  const extension = EXTENSIONS[container][codec];
  if (extension !== undefined) return { stream, codec, container, extension };
  const carried = Object.keys(EXTENSIONS[container]).join(', ');
  return `${titleOf(profile)} cannot carry ${titleOf(stream)}. Choose another container, or one of ${carried}.`;
}

function settingsOf(profile: EncodingProfile, presets: PresetLookup): EncoderSettings {
  const element = elementOf(profile, presets);
  if (!element) return {};
  const values = elementValues(profile, element, presets);
  return element.settings?.(values) ?? {};
}

/** What the alternatives of some caps offer for a field; null when one of them leaves it open. */
function offeredBy(caps: Caps, field: string): CapsValue[] | null {
  const values = caps.flatMap(({ fields }) => fields.get(field) ?? []);
  return values.length === 0 || values.length < caps.length ? null : values.flatMap(choicesOf);
}

function allowedBy(limits: readonly Caps[], field: 'rate' | 'channels'): AllowedNumbers | null {
  const offers = limits
    .map((caps) => offeredBy(caps, field)?.map(boundsOf))
    .filter((offer) => offer !== undefined);
  if (offers.length === 0) return null;
  const allowed = offers.reduce(
    (kept, offer) =>
      kept
        .flatMap((a) => offer.map((b) => ({ min: Math.max(a.min, b.min), max: Math.min(a.max, b.max) })))
        .filter(({ min, max }) => Number.isInteger(min) && Number.isInteger(max) && min <= max),
    [{ min: 1, max: Infinity }],
  );
  if (allowed.length > 0) return allowed;
  const next = 'Give whole numbers from 1, on which its restriction and its format agree';
  throw invalid(`The profile allows no value for ${field}. ${next}.`);
}

/** The first format offered that the encoder has. The container decides the order of bytes. */
function sampleFormatOf(limits: readonly Caps[]): SampleFormat | null {
  const offered = limits.flatMap((caps) => offeredBy(caps, 'format') ?? []).map(shortCapsValue);
  if (offered.length === 0) return null;
  const formats = ['u8', 's16', 's24', 's32', 'f32', 'f64'] as const;
  const [format] = offered.flatMap((text) =>
    formats.filter((known) => text.replace(/(_32)?[LB]E$/, '') === known.toUpperCase()),
  );
  if (format) return format;
  const known = 'U8, S16LE, S24LE, S32LE, F32LE or F64LE';
  throw invalid(`The encoder has no sample format ${offered[0]}. Use ${known}.`);
}
