import { invalid } from '../../errors';
import type { AudioCodec, AudioContainer, AudioEncoding } from '../audio-encoding';
import { inMessage } from '../caps/parse-caps';
import { MAX_INT, readBoolean, readDecimal, type Plain } from '../caps/scalars';

export type ProfileType = 'container' | 'audio' | 'video';

export type EncoderSettings = Partial<
  Pick<AudioEncoding, 'bitrate' | 'bitrateMode' | 'quality' | 'channels' | 'tuning'>
>;

/** A GStreamer encoder or muxer, as far as profiles and presets need to know it. */
export interface CodecElement {
  name: string;
  type: ProfileType;
  /** The caps that it can write. */
  produces: string;
  /** Names its preset file, where that is not `name`. */
  typeName?: string;
  properties?: PropertySpecs;
  /** The codec or container that Ledgerline writes for it. An element with neither can be named, but not used. */
  codec?: AudioCodec;
  container?: AudioContainer;
  /** Turns the values of all its properties into encoder settings. */
  settings?: (values: PropertyValues) => EncoderSettings;
}

export type PropertyValues = Record<string, Plain>;

interface NumberRule {
  type: 'integer' | 'decimal';
  min: number;
  max: number;
  unit?: 'bit/s' | 'kbit/s';
}

/** One setting of an encoder or a muxer, with GStreamer's name, range and default. */
export type PropertySpec = (
  NumberRule | { type: 'boolean' } | { type: 'choice'; choices: Readonly<Record<string, number>> }
) & {
  initial: Plain;
  /** What it does. A setting without this is kept in presets and targets, but changes no encoding. */
  about?: string;
  /** Other properties that setting it changes: setting a bit rate turns quality mode off. */
  implies?: PropertyValues;
};

export type PropertySpecs = Readonly<Record<string, PropertySpec>>;

export function integer(initial: number, min = 0, max = MAX_INT): PropertySpec & NumberRule {
  return { type: 'integer', initial, min, max };
}

export function decimal(initial: number, min: number, max: number): PropertySpec {
  return { type: 'decimal', initial, min, max };
}

export function onOrOff(initial: boolean): PropertySpec {
  return { type: 'boolean', initial };
}

/** Nicknames with their numbers; a list is numbered from 0. */
export function choice(initial: string, choices: string[] | Record<string, number>): PropertySpec {
  const numbered = Array.isArray(choices)
    ? Object.fromEntries(choices.map((name, at) => [name, at]))
    : choices;
  return { type: 'choice', initial, choices: numbered };
}

export function specNamed(specs: PropertySpecs, name: string): PropertySpec | undefined {
  return Object.hasOwn(specs, name) ? specs[name] : undefined;
}

export function initialValues(specs: PropertySpecs): PropertyValues {
  return Object.fromEntries(Object.entries(specs).map(([name, { initial }]) => [name, initial]));
}

/** Null for a value of the wrong type or out of range. A choice may be given by its number. */
export function readProperty(spec: PropertySpec, text: string): Plain | null {
  if (spec.type === 'boolean') return readBoolean(text);
  if (spec.type === 'choice') {
    const found = Object.entries(spec.choices).find((names) => names.map(String).includes(text));
    return found?.[0] ?? null;
  }
  const number = readDecimal(text);
  if (number === null || (spec.type === 'integer' && !Number.isInteger(number))) return null;
  // GStreamer writes decimals with the noise of a 32-bit float.
  const value = Number(number.toFixed(6));
  return value >= spec.min && value <= spec.max ? value : null;
}

/** The value, or an error that says what `name` takes. */
export function checkProperty(name: string, spec: PropertySpec, text: string, typed = text): Plain {
  const value = readProperty(spec, text);
  if (value !== null) return value;
  throw invalid(`${name} cannot be ${inMessage(typed)}. Give ${allowedFor(spec)}.`);
}

/** What a person means by setting one property. For any encoder, 192 and 192k are kilobits a second. */
export function valuesMeantBy(name: string, spec: PropertySpec, typed: string, label = name): PropertyValues {
  const unit = spec.type === 'integer' ? spec.unit : undefined;
  const [, kilobits, fewKilobits] = /^(\d+)k$|^([1-9]\d{0,2})$/i.exec(typed) ?? [];
  const amount = unit && (kilobits ?? fewKilobits);
  const text = amount === undefined ? typed : unit === 'bit/s' ? `${amount}000` : amount;
  return { ...spec.implies, [name]: checkProperty(label, spec, text, typed) };
}

export function allowedFor(spec: PropertySpec): string {
  if (spec.type === 'boolean') return 'true or false';
  if (spec.type === 'choice') {
    const names = Object.keys(spec.choices).sort((a, b) => Number(a) - Number(b) || 0);
    return `one of ${names.join(', ')}`;
  }
  const span = spec.max === MAX_INT ? `from ${spec.min}` : `from ${spec.min} to ${spec.max}`;
  return `${spec.type === 'integer' ? 'a whole number' : 'a number'} ${span}${spec.unit ? ` (${spec.unit})` : ''}`;
}

/** Every GStreamer element has these, and saves them in presets. None is about the sound. */
export function isPlumbing(name: string): boolean {
  return ['name', 'parent', 'tolerance', 'hard-resync', 'perfect-timestamp'].includes(name);
}
