import { invalid, notFound } from '../../errors';
import { inMessage } from '../caps/parse-caps';
import type { EncodingProfile } from '../profiles/profile';
import { viewProfile, type ProfileView } from '../profiles/profile-view';

export const DEFAULT_PROFILE_NAME = 'default';
export const MAX_TARGET_PROFILES = 100;
const MAX_NAME_LENGTH = 100;

/** The profiles that suit one device or purpose. */
export interface EncodingTarget {
  /** Aliases are separated by `;`. */
  name: string;
  category: string;
  description: string;
  profiles: readonly EncodingProfile[];
}

export type TargetView = Omit<EncodingTarget, 'profiles'> & { profiles: ProfileView[] };

export function viewTarget({ name, category, description, profiles }: EncodingTarget): TargetView {
  return { name, category, description, profiles: profiles.map((profile) => viewProfile(profile, true)) };
}

/** Category names follow the same rule. */
export function isTargetName(name: string): boolean {
  return name.length <= MAX_NAME_LENGTH && /^[a-z][a-z\d;-]*$/.test(name);
}

export function checkTargetName(name: string, what: 'name' | 'category' = 'name'): string {
  if (isTargetName(name)) return name;
  const rule = `Start with a small letter, and use up to ${MAX_NAME_LENGTH} of a-z, 0-9 and -`;
  throw invalid(`${inMessage(name)} cannot be a target's ${what}. ${rule}.`);
}

export function aliasesOf(name: string): string[] {
  return name.split(';').filter((alias) => alias !== '');
}

/** A new profile's or preset's name must fit in a key file and in a profile string. */
export function checkSavedName(name: string, what: 'profile' | 'preset'): string {
  const isPlain = /^[^\p{C}[\]\\/:;,+|>]+$/u.test(name) && name === name.trim() && name !== '_presets_';
  if (isPlain && name.length <= MAX_NAME_LENGTH) return name;
  const rule = `Use up to ${MAX_NAME_LENGTH} characters, without [ ] \\ / : ; , + | >`;
  throw invalid(`${inMessage(name)} cannot be a ${what}'s name. ${rule}.`);
}

export function profileNamed(target: EncodingTarget, name = DEFAULT_PROFILE_NAME): EncodingProfile {
  const profile = target.profiles.find((one) => one.name === name);
  if (profile) return profile;
  const names = target.profiles.flatMap((one) => one.name ?? []);
  const cause = `The target ${target.name} has no profile ${inMessage(name)}.`;
  if (names.length > 0) throw notFound(`${cause} Name one of ${names.join(', ')}.`);
  throw notFound(cause, 'Add one with "ledgerline profile save NAME PROFILE".');
}

/** The default profile, then the others as the file has them. */
export function profilesByPreference({ profiles }: EncodingTarget): EncodingProfile[] {
  const rank = ({ name }: EncodingProfile): number => (name === DEFAULT_PROFILE_NAME ? 0 : 1);
  return [...profiles].sort((a, b) => rank(a) - rank(b));
}
