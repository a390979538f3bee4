import { invalid, LedgerlineError, tooLarge } from '../../errors';
import { capsName, capsOf, type Caps, type CapsFields } from '../caps/caps';
import { shortCaps } from '../caps/format-caps';
import { inMessage, MAX_CAPS_LENGTH, parseCaps, parseStructure } from '../caps/parse-caps';
import { readBoolean } from '../caps/scalars';
import type { ProfileType } from '../elements/element';
import { elementNamed, elementsProducing, usualFormatOf } from '../elements/elements';
import { MAX_STREAMS, newProfile, type EncodingProfile } from './profile';

export const MAX_PROFILE_LENGTH = MAX_CAPS_LENGTH;
const PROPERTIES = 'element-properties';

/** Reads GStreamer's `container:stream:…`, where each part is `restriction->format+preset|option…`. */
export function parseProfileString(text: string): EncodingProfile {
  const parts = text.split(':').map((part) => part.trim());
  if (text.length > MAX_PROFILE_LENGTH || parts.length > MAX_STREAMS + 1) {
    const limits = `${MAX_PROFILE_LENGTH} characters and ${MAX_STREAMS} streams`;
    throw tooLarge(`A profile may have ${limits}. Shorten it.`);
  }
  // As in GStreamer, an empty part ends the string.
  const [first, ...streams] = parts.slice(0, [...parts, ''].indexOf('')).map(parsePart);
  if (!first) throw refusal('The profile names no format. Give one, such as application/ogg:audio/x-opus.');
  if (first.type !== 'container' && streams.length > 0)
    throw refusal(
      `${capsName(first.format)} is no container, so nothing can follow it. Put the container first.`,
    );
  return { ...first, streams };
}

/** The string that reads as this profile. A string has no place for names, `pass` or a container's preset. */
export function formatProfileString(profile: EncodingProfile): string {
  return [profile, ...profile.streams].map(formatPart).join(':');
}

export function formatProperties(properties: CapsFields): string {
  return shortCaps([{ name: PROPERTIES, fields: properties }]);
}

function formatPart(profile: EncodingProfile): string {
  const { type, restriction, factory, format, preset, presence, properties } = profile;
  const head = [
    restriction ? `${shortCaps(restriction)}->` : '',
    factory ?? shortCaps(format),
    preset === null || type === 'container' ? '' : `+${preset}`,
  ];
  const options = [
    presence > 0 && `presence=${presence}`,
    profile.singleSegment && 'single-segment=true',
    profile.variableFramerate && 'variable-framerate=true',
    properties && formatProperties(properties),
  ];
  return [head.join(''), ...options.filter((option) => typeof option === 'string')].join('|');
}

function parsePart(part: string): EncodingProfile {
  const sides = part.split('->');
  if (sides.length > 2) throw refusal(`${inMessage(part)} has more than one ->. Give one restriction.`);
  const [head = '', ...options] = (sides.pop() ?? '').split('|');
  const [format = '', preset = ''] = head.split('+');
  const base = parseFormat(format);
  return newProfile(base.type, base.format, {
    ...options.reduce((profile, option) => ({ ...profile, ...parseOption(option.trim()) }), base),
    ...(sides[0] !== undefined && { restriction: parseCaps(sides[0]) }),
    preset: (base.type !== 'container' && preset.trim()) || null,
  });
}

function parseFormat(text: string): EncodingProfile {
  const element = elementNamed(text.split(',')[0]?.trim() ?? '');
  if (!element) {
    const format = parseCaps(text);
    return newProfile(typeOfFormat(format), format);
  }
  const { fields } = parseStructure(text);
  return newProfile(element.type, capsOf(capsName(usualFormatOf(element))), {
    factory: element.name,
    restriction: fields.size > 0 ? [{ name: `${element.type}/x-raw`, fields }] : null,
  });
}

function typeOfFormat(format: Caps): ProfileType {
  const name = capsName(format);
  if (name === 'audio/x-raw' || name === 'video/x-raw') return name === 'audio/x-raw' ? 'audio' : 'video';
  const [element] = elementsProducing(format);
  if (element) return element.type;
  throw refusal(
    name.includes('/')
      ? `No encoder or muxer writes ${inMessage(shortCaps(format))}. Check its spelling and its fields.`
      : `${inMessage(name)} is no known encoder or muxer. Use one such as oggmux, opusenc or lamemp3enc.`,
  );
}

function parseOption(option: string): Partial<EncodingProfile> {
  if (option === '') return {};
  if (option.split(',')[0]?.trim() === PROPERTIES) return { properties: parseStructure(option).fields };
  const [name = '', value = '', ...more] = (/^\d/.test(option) ? `presence=${option}` : option)
    .split('=')
    .map((side) => side.trim());
  const isOn = readBoolean(value);
  if (more.length === 0) {
    if (name === 'presence' && /^\d{1,9}$/.test(value)) return { presence: Number(value) };
    if (name === 'single-segment' && isOn !== null) return { singleSegment: isOn };
    if (name === 'variable-framerate' && isOn !== null) return { variableFramerate: isOn };
  }
  throw refusal(
    `${inMessage(option)} is no option of a profile. Use presence=N, single-segment=true, ` +
      `variable-framerate=true or ${PROPERTIES},name=value, and put +preset before them.`,
  );
}

function refusal(message: string): LedgerlineError {
  return invalid(message);
}
