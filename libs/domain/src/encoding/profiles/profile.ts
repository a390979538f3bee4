import { capsName, withCapsFields, type Caps, type CapsFields } from '../caps/caps';
import { shortCaps } from '../caps/format-caps';
import type { CodecElement, ProfileType } from '../elements/element';
import { elementNamed, elementsProducing, usualFormatOf } from '../elements/elements';

export const MAX_STREAMS = 32;

/** A container with its streams, or one stream. */
export interface EncodingProfile {
  type: ProfileType;
  name: string | null;
  description: string | null;
  format: Caps;
  /** What the raw sound or picture is made into before it is encoded. */
  restriction: Caps | null;
  preset: string | null;
  /** The element that was asked for by name. */
  factory: string | null;
  /** How many times the stream may be used; 0 is optional and unlimited. */
  presence: number;
  singleSegment: boolean;
  /** The element's settings, which override the preset's. */
  properties: CapsFields | null;
  /** Only a container has any. */
  streams: readonly EncodingProfile[];
  /** These two are for video. */
  pass: number;
  variableFramerate: boolean;
}

/** Drops what its type cannot have. */
export function newProfile(
  type: ProfileType,
  format: Caps,
  given: Partial<EncodingProfile> = {},
): EncodingProfile {
  return {
    name: null,
    description: null,
    restriction: null,
    preset: null,
    factory: null,
    presence: 0,
    singleSegment: false,
    properties: null,
    streams: [],
    pass: 0,
    variableFramerate: false,
    ...given,
    ...(type === 'container' ? { restriction: null, presence: 0 } : { streams: [] }),
    ...(type !== 'video' && { pass: 0, variableFramerate: false }),
    type,
    format,
  };
}

/** The elements that could serve a profile, the usual one first. */
export function elementsFor({ factory, format, type }: EncodingProfile): CodecElement[] {
  const candidates = factory === null ? elementsProducing(format) : [elementNamed(factory)];
  return candidates.filter((element): element is CodecElement => element?.type === type);
}

/** The format with the fields that its element implies: `lamemp3enc` says only `audio/mpeg`, but means layer 3. */
export function fullFormatOf({ factory, format }: EncodingProfile): Caps {
  const element = factory === null ? undefined : elementNamed(factory);
  const usual = element && usualFormatOf(element);
  return usual && capsName(usual) === capsName(format)
    ? withCapsFields(usual, Object.fromEntries(format[0]?.fields ?? []))
    : format;
}

/** Whether two profiles ask for the same. Names, descriptions and the order of fields and streams do not count. */
export function sameProfile(left: EncodingProfile, right: EncodingProfile): boolean {
  return essenceOf(left) === essenceOf(right);
}

function essenceOf(profile: EncodingProfile): string {
  const { type, restriction, preset, factory, presence, singleSegment, pass, variableFramerate } = profile;
  const sorted = (caps: Caps): string[] =>
    caps
      .map((one) =>
        shortCaps([{ ...one, fields: new Map([...one.fields].sort(([a], [b]) => (a < b ? -1 : 1))) }]),
      )
      .sort();
  return JSON.stringify([
    [type, preset, factory, presence, singleSegment, pass, variableFramerate],
    sorted(fullFormatOf(profile)),
    sorted(restriction ?? []),
    sorted([{ name: 'properties', fields: profile.properties ?? new Map() }]),
    profile.streams.map(essenceOf).sort(),
  ]);
}
