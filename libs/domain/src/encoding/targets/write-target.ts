import { formatCaps } from '../caps/format-caps';
import { escapeKeyText, type KeyFile, type KeyGroup } from '../key-file';
import { fullFormatOf, type EncodingProfile } from '../profiles/profile';
import { formatProperties } from '../profiles/profile-string';
import { groupsStarting, parentsOf, TARGET_HEADER } from './read-target';
import { checkSavedName, checkTargetName, type EncodingTarget } from './target';

export function targetFileOf({ name, category, description, profiles }: EncodingTarget): KeyFile {
  const header = keysOf({
    name: checkTargetName(name),
    category: checkTargetName(category, 'category'),
    description: escapeKeyText(description),
  });
  return profiles.reduce(withProfile, new Map([[TARGET_HEADER, header]]));
}

/** Adds a profile, or puts it in the place of the one with its name. All other keys are kept. */
export function withProfile(file: KeyFile, profile: EncodingProfile): KeyFile {
  const name = checkSavedName(profile.name ?? '', 'profile');
  const rest = withoutProfile(file, name);
  const free = (heading: string): string => (rest.has(heading) ? free(`${heading}+`) : heading);
  const own: [string, KeyGroup][] = [
    [free(`profile-${name}`), groupOf(profile)],
    ...profile.streams.map((stream, at): [string, KeyGroup] => [
      free(`streamprofile-${name}-${at}`),
      groupOf(stream, name),
    ]),
  ];
  const headings = [...file.keys()];
  const replaced = groupsStarting(file, 'profile-').find(([, keys]) => keys.get('name') === name);
  const before = new Set(replaced ? headings.slice(0, headings.indexOf(replaced[0])) : headings);
  return new Map([
    ...[...rest].filter(([heading]) => before.has(heading)),
    ...own,
    ...[...rest].filter(([heading]) => !before.has(heading)),
  ]);
}

/** A stream that other profiles share stays for them. */
export function withoutProfile(file: KeyFile, name: string): KeyFile {
  const result = inGStreamerForm(file);
  const names = profileNamesIn(file);
  for (const [heading, keys] of groupsStarting(result, 'profile-'))
    if (keys.get('name') === name) result.delete(heading);
  for (const [heading, keys] of groupsStarting(result, 'streamprofile-')) {
    const parents = parentsOf(keys, names);
    const others = parents.filter((parent) => parent !== name);
    if (others.length > 0) keys.set('parent', others.join(';'));
    else if (parents.length > 0) result.delete(heading);
  }
  return result;
}

/** A copy in which what only the manual allows is spelled so that GStreamer reads it too. */
export function inGStreamerForm(file: KeyFile): KeyFile {
  const result: KeyFile = new Map([...file].map(([heading, keys]) => [heading, new Map(keys)]));
  const names = profileNamesIn(file);
  const containers = new Set<string | undefined>();
  for (const [, keys] of groupsStarting(result, 'streamprofile-')) {
    const parents = parentsOf(keys, names);
    keys.set('parent', parents.join(';'));
    for (const parent of parents) containers.add(parent);
  }
  for (const [, keys] of groupsStarting(result, 'profile-'))
    if (!keys.has('type') && containers.has(keys.get('name'))) keys.set('type', 'container');
  return result;
}

function profileNamesIn(file: KeyFile): (string | undefined)[] {
  return groupsStarting(file, 'profile-').map(([, keys]) => keys.get('name'));
}

function groupOf(profile: EncodingProfile, parent?: string): KeyGroup {
  const { type, name, description, restriction, properties } = profile;
  return keysOf({
    parent,
    name,
    type,
    description: description === null ? null : escapeKeyText(description),
    format: formatCaps(fullFormatOf(profile)),
    preset: profile.preset === null ? null : escapeKeyText(profile.preset),
    restriction: restriction && formatCaps(restriction),
    presence: type === 'container' ? null : profile.presence,
    ...(type === 'video' && { pass: profile.pass, variableframerate: profile.variableFramerate }),
    factory: profile.factory,
    'single-segment': profile.singleSegment || null,
    properties: properties && formatProperties(properties),
  });
}

function keysOf(values: Record<string, string | number | boolean | null | undefined>): KeyGroup {
  const given = Object.entries(values).filter(([, value]) => value !== null && value !== undefined);
  return new Map(given.map(([key, value]) => [key, String(value)]));
}
