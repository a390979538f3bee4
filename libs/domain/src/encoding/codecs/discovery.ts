import { capsField, capsFieldsOf, type Caps } from '../caps/caps';
import { readProperty, valuesMeantBy } from '../elements/element';
import { elementsFor, MAX_STREAMS, newProfile, type EncodingProfile } from '../profiles/profile';
import { withoutHeader } from './codec-facts';

export interface DiscoveredStream {
  type: 'audio' | 'video' | 'cover' | 'subtitle' | 'other';
  /** With the codec's header as `codec_data`. */
  format: Caps;
  /** Bits a second. */
  bitrate: number | null;
}

/** What a media file holds. */
export interface Discovery {
  /** Null when the file is its one stream, as a FLAC file is. */
  container: Caps | null;
  streams: DiscoveredStream[];
}

/** A bit rate under this comes from encoding silence, and was not chosen. */
const LOWEST_CHOSEN_BITRATE = 32_000;

/** The profile that makes files like this one, or null if it has neither sound nor moving picture. */
export function profileOfDiscovery({ container, streams }: Discovery): EncodingProfile | null {
  const parts = streams
    .flatMap(({ type, format, bitrate }) =>
      type === 'audio' || type === 'video'
        ? [withBitrate(newProfile(type, withoutHeader(format)), bitrate)]
        : [],
    )
    .slice(0, MAX_STREAMS);
  if (parts.length === 0) return null;
  return container ? newProfile('container', container, { streams: parts }) : (parts[0] ?? null);
}

function withBitrate(profile: EncodingProfile, bitrate: number | null): EncodingProfile {
  const spec = elementsFor(profile)[0]?.properties?.['bitrate'];
  if (spec?.type !== 'integer' || !spec.unit || bitrate === null || bitrate < LOWEST_CHOSEN_BITRATE)
    return profile;
  const kilobits = Math.round(bitrate / 1000);
  if (readProperty(spec, String(spec.unit === 'bit/s' ? kilobits * 1000 : kilobits)) === null) return profile;
  const isConstantMp3 = capsField(profile.format, 'layer') === 3 && bitrate % 8000 === 0;
  const values = { ...valuesMeantBy('bitrate', spec, `${kilobits}k`), ...(isConstantMp3 && { cbr: true }) };
  return { ...profile, properties: capsFieldsOf(values) };
}
