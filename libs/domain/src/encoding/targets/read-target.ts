import { invalid, LedgerlineError, messageOf, tooLarge } from '../../errors';
import { inMessage, parseCaps, parseStructure } from '../caps/parse-caps';
import { readBoolean } from '../caps/scalars';
import { keyList, keyText, type KeyFile, type KeyGroup } from '../key-file';
import { MAX_STREAMS, newProfile, type EncodingProfile } from '../profiles/profile';
import { checkTargetName, MAX_TARGET_PROFILES, type EncodingTarget } from './target';

export const TARGET_HEADER = 'GStreamer Encoding Target';

export interface TargetReading {
  target: EncodingTarget;
  /** The parts that were skipped. GStreamer skips them silently. */
  problems: string[];
}

type Group = [heading: string, keys: KeyGroup];

export function groupsStarting(file: KeyFile, prefix: 'profile-' | 'streamprofile-'): Group[] {
  return [...file].filter(([heading]) => heading.startsWith(prefix));
}

/** GStreamer separates parents with `;` and its manual with `,`, which a profile's name may also contain. */
export function parentsOf(stream: KeyGroup, profileNames: readonly (string | undefined)[]): string[] {
  return keyList(stream, 'parent').flatMap((parent) =>
    profileNames.includes(parent) ? [parent] : parent.split(',').map((name) => name.trim()),
  );
}

/** Reads a `.gep` file. A description is taken in the first of `languages` that it has. */
export function readTarget(file: KeyFile, languages: readonly string[] = []): TargetReading {
  const header = file.get(TARGET_HEADER);
  if (!header) throw invalid(`It has no [${TARGET_HEADER}] group. Start the file with one.`);
  const required = (key: string, value = header.get(key) ?? null): string => {
    if (value !== null) return value;
    throw invalid(`It has no ${key}. Add ${key}=… under [${TARGET_HEADER}].`);
  };
  const name = checkTargetName(required('name'));
  const category = checkTargetName(required('category'), 'category');
  const description = required('description', descriptionOf(header, languages));
  const problems: string[] = [];
  const profiles = readProfiles(file, languages, problems);
  return { target: { name, category, description, profiles }, problems };
}

function readProfiles(file: KeyFile, languages: readonly string[], problems: string[]): EncodingProfile[] {
  const groups = groupsStarting(file, 'profile-');
  if (groups.length > MAX_TARGET_PROFILES) throw tooMany();
  const names = groups.map(([, keys]) => keys.get('name'));
  const streams = groupsStarting(file, 'streamprofile-').flatMap((group) => {
    const [stream, parents] = [readGroup(group, languages, problems), parentsOf(group[1], names)];
    return stream ? [{ heading: group[0], stream, parents }] : [];
  });
  const profiles: EncodingProfile[] = [];
  for (const group of groups) {
    const name = group[1].get('name') ?? null;
    const own = streams.filter(({ parents }) => name !== null && parents.includes(name));
    if (own.length > MAX_STREAMS) throw tooMany();
    // The manual's profiles have no type; one that has streams can only be a container.
    const profile = readGroup(group, languages, problems, own.length > 0 ? 'container' : undefined);
    if (!profile) continue;
    if (profiles.some((other) => other.name === name))
      problems.push(`[${group[0]}] is skipped: an earlier profile has its name.`);
    else
      profiles.push({
        ...profile,
        streams: profile.type === 'container' ? own.map(({ stream }) => stream) : [],
      });
  }
  for (const { heading, stream } of streams) {
    if (!profiles.some((profile) => profile.streams.includes(stream)))
      problems.push(`[${heading}] is skipped: its parent is not the name of a container profile.`);
  }
  return profiles;
}

function readGroup(
  [heading, keys]: Group,
  languages: readonly string[],
  problems: string[],
  impliedType?: string,
): EncodingProfile | null {
  const read = <T>(key: string, parse: (text: string) => T): T | null => {
    const text = keys.get(key);
    try {
      return text ? parse(text) : null;
    } catch (error) {
      problems.push(`The ${key} of [${heading}] is ignored: ${messageOf(error)}`);
      return null;
    }
  };
  const type = keys.get('type') ?? impliedType;
  const format = read('format', parseCaps);
  if (!format || (type !== 'container' && type !== 'audio' && type !== 'video')) {
    problems.push(
      `[${heading}] is skipped: it needs ${format ? 'a type of container, audio or video' : 'a format'}.`,
    );
    return null;
  }
  return newProfile(type, format, {
    name: keys.get('name') ?? null,
    description: descriptionOf(keys, languages),
    preset: keyText(keys, 'preset') || null,
    restriction: read('restriction', parseCaps),
    presence: read('presence', parseCount) ?? 0,
    pass: read('pass', parseCount) ?? 0,
    variableFramerate: read('variableframerate', parseSwitch) ?? false,
    // GStreamer has no keys for these three, and ignores them.
    factory: keys.get('factory') || null,
    singleSegment: read('single-segment', parseSwitch) ?? false,
    properties: read('properties', parseStructure)?.fields ?? null,
  });
}

function descriptionOf(keys: KeyGroup, languages: readonly string[]): string | null {
  const translated = languages.map((language) => `description[${language}]`).find((key) => keys.has(key));
  return keyText(keys, translated ?? 'description');
}

function parseCount(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw invalid(`${inMessage(text)} is not a whole number.`);
}

function parseSwitch(text: string): boolean {
  const value = readBoolean(text);
  if (value !== null) return value;
  throw invalid(`${inMessage(text)} is neither true nor false.`);
}

function tooMany(): LedgerlineError {
  const limits = `${MAX_TARGET_PROFILES} profiles of ${MAX_STREAMS} streams each`;
  return tooLarge(`A target may have ${limits}. Split it.`);
}
