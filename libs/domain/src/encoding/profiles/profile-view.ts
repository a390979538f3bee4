import { capsName } from '../caps/caps';
import { viewCaps, viewCapsFields, type CapsFieldView, type CapsView } from '../caps/format-caps';
import { describeCaps } from '../codecs/descriptions';
import type { ProfileType } from '../elements/element';
import type { EncodingProfile } from './profile';

export interface ProfileView {
  type: ProfileType;
  /** These two are absent from a profile that was given as a string. */
  name?: string | null;
  description?: string | null;
  format: CapsView;
  restriction: CapsView | null;
  preset: string | null;
  factory: string | null;
  presence: number;
  singleSegment: boolean;
  properties: Record<string, CapsFieldView> | null;
  /** The one that GStreamer gives. The encoder names its files by `AudioEncoding.extension`. */
  extension: string | null;
  streams?: ProfileView[];
  pass?: number;
  variableFramerate?: boolean;
}

export function viewProfile(profile: EncodingProfile, withNames = profile.name !== null): ProfileView {
  const { type, name, description, restriction, properties, pass, variableFramerate } = profile;
  return {
    type,
    ...(withNames && { name, description }),
    format: viewCaps(profile.format),
    restriction: restriction && viewCaps(restriction),
    preset: profile.preset,
    factory: profile.factory,
    presence: profile.presence,
    singleSegment: profile.singleSegment,
    properties: properties && viewCapsFields(properties),
    extension: extensionOf(profile),
    ...(type === 'container' && { streams: profile.streams.map((stream) => viewProfile(stream, withNames)) }),
    ...(type === 'video' && { pass, variableFramerate }),
  };
}

function extensionOf({ format, streams }: EncodingProfile): string | null {
  const { extension } = describeCaps(format);
  const only = streams.length === 1 ? streams[0] : undefined;
  const hasVideo = streams.some(({ type }) => type === 'video');
  const names = streams.map((stream) => capsName(stream.format));
  if (only && capsName(format) === 'application/x-id3') return extensionOf(only);
  if (extension === 'ogg' && hasVideo) return 'ogv';
  if (extension === 'ogg' && only && names.includes('audio/x-speex')) return 'spx';
  if (extension === 'mka' && hasVideo) return 'mkv';
  if (
    extension === 'asf' &&
    names.length > 0 &&
    names.every((name) => /^(audio\/x-wma|video\/x-wmv)$/.test(name))
  )
    return hasVideo ? 'wmv' : 'wma';
  return extension;
}
