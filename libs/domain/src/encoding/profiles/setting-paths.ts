import { invalid } from '../../errors';
import { capsFieldsOf, capsOf } from '../caps/caps';
import { shortCapsValue } from '../caps/format-caps';
import { inMessage, parseCapsValue } from '../caps/parse-caps';
import type { Plain } from '../caps/scalars';
import { allowedFor, checkProperty, integer, onOrOff, valuesMeantBy } from '../elements/element';
import type { PropertySpec } from '../elements/element';
import { elementOf, elementValues, type PresetLookup } from './element-values';
import type { EncodingProfile } from './profile';
import { RESTRICTED_FIELDS } from './restricted-fields';

export interface ProfileSetting {
  /** Such as `audio::bitrate` or `audio::restriction::rate`. */
  path: string;
  value: Plain | null;
  /** The values that it takes, in words. */
  allowed: string;
  /** Null for a setting that is kept for GStreamer, but changes no encoding. */
  about: string | null;
}

interface Leaf extends Omit<ProfileSetting, 'path'> {
  /** Every path that leads here. The first is the one that is listed. */
  paths: [string, ...string[]];
  /** The whole profile with this setting changed. */
  set(text: string): EncodingProfile;
}

/** A setting of one container or stream, named and changed as if that stood alone. */
type Own = Omit<Leaf, 'paths'> & { name: string };

export function listProfileSettings(profile: EncodingProfile, presets: PresetLookup): ProfileSetting[] {
  return leavesOf(profile, presets).map(viewOf);
}

export function getProfileSetting(
  profile: EncodingProfile,
  path: string,
  presets: PresetLookup,
): ProfileSetting {
  return viewOf(leafAt(leavesOf(profile, presets), path));
}

/**
 * Applies each `path=value` to the profiles that have that path, of which there must be one.
 * So a bit rate for a target of MP3 and FLAC leaves the FLAC alone. An empty value unsets.
 */
export function applyOverrides(
  profiles: readonly EncodingProfile[],
  overrides: readonly string[],
  presets: PresetLookup,
): readonly EncodingProfile[] {
  return overrides.map(splitAssignment).reduce((current, [path, text]) => {
    const leaves = current.map((profile) => leavesOf(profile, presets));
    leafAt(leaves.flat(), path);
    return current.map(
      (profile, at) => leaves[at]?.find(({ paths }) => paths.includes(path))?.set(text) ?? profile,
    );
  }, profiles);
}

export function splitAssignment(assignment: string): [string, string] {
  const at = assignment.indexOf('=');
  if (at > 0) return [assignment.slice(0, at).trim(), assignment.slice(at + 1).trim()];
  throw invalid(`${inMessage(assignment)} sets nothing. Write it as name=value.`);
}

function viewOf({ paths: [path], value, allowed, about }: Leaf): ProfileSetting {
  return { path, value, allowed, about };
}

function leafAt(leaves: readonly Leaf[], path: string): Leaf {
  const leaf = leaves.find(({ paths }) => paths.includes(path));
  if (leaf) return leaf;
  const near = leaves.find(({ paths }) => paths[0].split('::').at(-1) === path.split(':').at(-1));
  const cause = `The profile has no setting ${inMessage(path)}.`;
  if (near) throw invalid(`${cause} Did you mean ${near.paths[0]}?`);
  throw invalid(cause, 'See "ledgerline profile settings PROFILE".');
}

/** A path names a stream by its type (`audio`, then `audio_1`), its position, its name or its element's name. */
function leavesOf(profile: EncodingProfile, presets: PresetLookup): Leaf[] {
  const own = ownSettings(profile, presets).map(({ name, ...leaf }): Leaf => {
    const byType = `${profile.type}::${name}`;
    return { ...leaf, paths: profile.type === 'container' ? [name, byType] : [byType, name] };
  });
  const nested = profile.streams.flatMap((stream, at, all) => {
    const before = all.slice(0, at).filter(({ type }) => type === stream.type).length;
    const aliases = [String(at), stream.name, stream.factory].filter((alias) => alias !== null);
    const child = before === 0 ? stream.type : `${stream.type}_${before}`;
    return ownSettings(stream, presets).map((leaf): Leaf => ({
      ...leaf,
      paths: [`${child}::${leaf.name}`, ...aliases.map((alias) => `${alias}::${leaf.name}`)],
      set: (text) => ({
        ...profile,
        streams: all.map((other, place) => (place === at ? leaf.set(text) : other)),
      }),
    }));
  });
  return [...own, ...nested];
}

function ownSettings(profile: EncodingProfile, presets: PresetLookup): Own[] {
  const plain = (name: string, key: 'presence' | 'pass' | 'singleSegment' | 'variableFramerate'): Own => {
    const spec = typeof profile[key] === 'number' ? integer(0, 0, 999_999_999) : onOrOff(false);
    const set = (text: string): EncodingProfile => ({ ...profile, [key]: checkProperty(name, spec, text) });
    return { name, value: profile[key], allowed: allowedFor(spec), about: null, set };
  };
  return [
    ...elementSettings(profile, presets),
    ...restrictionSettings(profile),
    ...(profile.type === 'container' ? [] : [plain('presence', 'presence')]),
    plain('single-segment', 'singleSegment'),
    ...(profile.type === 'video'
      ? [plain('pass', 'pass'), plain('variable-framerate', 'variableFramerate')]
      : []),
  ];
}

function elementSettings(profile: EncodingProfile, presets: PresetLookup): Own[] {
  const element = elementOf(profile, presets);
  if (!element?.properties) return [];
  // A preset that is missing must not keep someone from choosing another.
  const usable =
    profile.preset === null || presets(element, profile.preset) ? profile : { ...profile, preset: null };
  const values = elementValues(usable, element, presets);
  const property = ([name, spec]: [string, PropertySpec]): Own => ({
    name,
    value: values[name] ?? null,
    allowed: allowedFor(spec),
    about: spec.about ?? null,
    set(text) {
      if (text === '') {
        const kept = [...(profile.properties ?? [])].filter(([other]) => other !== name);
        return { ...profile, properties: kept.length > 0 ? new Map(kept) : null };
      }
      const fields = capsFieldsOf(valuesMeantBy(name, spec, text));
      return { ...profile, properties: new Map([...(profile.properties ?? []), ...fields]) };
    },
  });
  const preset: Own = {
    name: 'preset',
    value: profile.preset,
    allowed: `a preset of ${element.name}, or nothing`,
    about: 'Saved settings, in place of those that it sets',
    set(text) {
      const chosen = { ...profile, preset: text || null };
      const owner = elementOf(chosen, presets) ?? element;
      elementValues(chosen, owner, presets);
      const replaced = presets(owner, text) ?? {};
      const kept = [...(profile.properties ?? [])].filter(([name]) => !Object.hasOwn(replaced, name));
      return { ...chosen, properties: kept.length > 0 ? new Map(kept) : null };
    },
  };
  return [preset, ...Object.entries(element.properties).map(property)];
}

function restrictionSettings(profile: EncodingProfile): Own[] {
  const restriction = profile.restriction?.length ? profile.restriction : capsOf(`${profile.type}/x-raw`);
  return RESTRICTED_FIELDS[profile.type].map(({ field, allowed, about, accepts }) => {
    const current = restriction[0]?.fields.get(field);
    const set = (text: string): EncodingProfile => {
      const value = text === '' ? null : parseCapsValue(text);
      if (value && !accepts(value)) throw invalid(`${field} cannot be ${inMessage(text)}. Give ${allowed}.`);
      const changed = restriction.map((structure) => {
        const fields = new Map(structure.fields);
        if (value) fields.set(field, value);
        else fields.delete(field);
        return { ...structure, fields };
      });
      return { ...profile, restriction: changed.some(({ fields }) => fields.size > 0) ? changed : null };
    };
    const value = current?.kind === 'scalar' ? current.value : current ? shortCapsValue(current) : null;
    return { name: `restriction::${field}`, value, allowed, about, set };
  });
}
