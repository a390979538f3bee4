import { invalid, notFound } from '../../errors';
import { inMessage } from '../caps/parse-caps';
import { initialValues, isPlumbing, readProperty, specNamed, valuesMeantBy } from '../elements/element';
import type { CodecElement, PropertyValues } from '../elements/element';
import { CODEC_ELEMENTS } from '../elements/elements';
import { escapeKeyText, keyText, type KeyGroup } from '../key-file';
import { propertyOf } from '../profiles/element-values';

const META = '_meta/';

/** Where a target or a preset comes from. Only the `user` layer is ever written. */
export const ENCODING_LAYERS = ['user', 'desktop', 'application', 'system', 'shipped'] as const;
export type EncodingLayer = (typeof ENCODING_LAYERS)[number];

export interface Preset {
  element: string;
  name: string;
  layer: EncodingLayer;
  /** What it sets. */
  settings: PropertyValues;
  /** Every property of the element once the preset is loaded. */
  values: PropertyValues;
  /** Such as `comment`. */
  meta: Record<string, string>;
  /** The lines that loading skips: unknown keys, and values that cannot be used. */
  ignored: string[];
}

/** A null takes that setting or item away. */
export interface PresetChange {
  settings?: Readonly<Record<string, string | null>>;
  meta?: Readonly<Record<string, string | null>>;
}

export const PRESET_ELEMENTS = CODEC_ELEMENTS.filter(({ properties }) => properties);

export function presetTypeName(element: CodecElement): string {
  return element.typeName ?? element.name;
}

/** Knows an element by its name, its type's name, or its codec or container, such as `mp3`. */
export function presetElementNamed(name: string): CodecElement {
  const element = PRESET_ELEMENTS.find((one) =>
    [one.name, one.typeName, one.codec, one.container].includes(name),
  );
  if (element) return element;
  const known = PRESET_ELEMENTS.map((one) => one.name).join(', ');
  throw notFound(`${inMessage(name)} is no element with presets. Use one of ${known}.`);
}

export function readPreset(
  element: CodecElement,
  name: string,
  layer: EncodingLayer,
  keys: KeyGroup,
): Preset {
  const specs = element.properties ?? {};
  const settings: PropertyValues = {};
  const meta = new Map<string, string>();
  const ignored: string[] = [];
  for (const [key, written] of keys) {
    const spec = specNamed(specs, key);
    const value = spec ? readProperty(spec, written) : null;
    if (key.startsWith(META)) meta.set(key.slice(META.length), keyText(keys, key) ?? '');
    else if (value !== null) settings[key] = value;
    else if (!isPlumbing(key)) ignored.push(`${key}=${written}`);
  }
  const values = { ...initialValues(specs), ...settings };
  return { element: element.name, name, layer, settings, values, meta: Object.fromEntries(meta), ignored };
}

/** The keys of a preset after a change, which is checked for type and range. */
export function changePreset(
  element: CodecElement,
  before: KeyGroup | undefined,
  change: PresetChange,
): KeyGroup {
  const keys = new Map(before);
  const settings = Object.entries(change.settings ?? {});
  for (const [name, text] of settings) {
    if (text === null) {
      keys.delete(name);
      continue;
    }
    for (const [key, value] of Object.entries(valuesMeantBy(name, propertyOf(element, name), text)))
      if (key === name || !settings.some(([given]) => given === key)) keys.set(key, String(value));
  }
  for (const [tag, text] of Object.entries(change.meta ?? {})) {
    if (!/^[\w.-]{1,100}$/.test(tag))
      throw invalid(`${inMessage(tag)} cannot name an item. Use a word such as comment.`);
    if (text) keys.set(META + tag, escapeKeyText(text));
    else keys.delete(META + tag);
  }
  return keys;
}
