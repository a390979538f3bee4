import { invalid, LedgerlineError, notFound } from '../../errors';
import { shortCapsValue } from '../caps/format-caps';
import { inMessage } from '../caps/parse-caps';
import { checkProperty, initialValues, isPlumbing, specNamed } from '../elements/element';
import type { CodecElement, PropertySpec, PropertyValues } from '../elements/element';
import { elementsFor, type EncodingProfile } from './profile';

/** The values that a preset sets, or undefined when the element has none of that name. */
export type PresetLookup = (element: CodecElement, name: string) => PropertyValues | undefined;

/** Of the elements that could serve a profile, the first that has its preset, or else its settings. */
export function elementOf(profile: EncodingProfile, presets: PresetLookup): CodecElement | undefined {
  const { preset } = profile;
  const candidates = elementsFor(profile);
  const names = [...(profile.properties?.keys() ?? [])];
  const fits = (element: CodecElement): boolean =>
    preset === null
      ? names.every((name) => specNamed(element.properties ?? {}, name))
      : presets(element, preset) !== undefined;
  return candidates.find(fits) ?? candidates[0];
}

/** Every property of the element: its defaults, overridden by the preset and then by the profile's own settings. */
export function elementValues(
  profile: EncodingProfile,
  element: CodecElement,
  presets: PresetLookup,
): PropertyValues {
  const fromPreset = profile.preset === null ? {} : presets(element, profile.preset);
  if (!fromPreset) throw noSuchPreset(element, profile.preset ?? '');
  const values = { ...initialValues(element.properties ?? {}), ...fromPreset };
  for (const [name, value] of profile.properties ?? []) {
    if (isPlumbing(name)) continue;
    const text = value.kind === 'scalar' ? String(value.value) : shortCapsValue(value);
    values[name] = checkProperty(`The ${name} of ${element.name}`, propertyOf(element, name), text);
  }
  return values;
}

export function propertyOf(element: CodecElement, name: string): PropertySpec {
  const spec = specNamed(element.properties ?? {}, name);
  if (spec) return spec;
  const known = Object.keys(element.properties ?? {});
  const next = known.length > 0 ? `Use one of ${known.join(', ')}` : 'Leave it out';
  throw invalid(`${element.name} has no setting ${inMessage(name)}. ${next}.`);
}

export function noSuchPreset(element: CodecElement, name: string): LedgerlineError {
  const hint = `See "ledgerline preset list ${element.name}".`;
  return notFound(`${element.name} has no preset ${inMessage(name)}.`, hint);
}

/** Null if no part of the profile uses that element's preset. */
export function withPresetRenamed(
  profile: EncodingProfile,
  { element, from, to }: { element: CodecElement; from: string; to: string },
  presets: PresetLookup,
): EncodingProfile | null {
  const usesIt = (part: EncodingProfile): boolean =>
    part.preset === from && elementOf(part, presets) === element;
  if (![profile, ...profile.streams].some(usesIt)) return null;
  const renamed = (part: EncodingProfile): EncodingProfile => (usesIt(part) ? { ...part, preset: to } : part);
  return { ...renamed(profile), streams: profile.streams.map(renamed) };
}
