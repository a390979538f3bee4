import {
  applyOverrides,
  BUILT_IN_PROFILE_NAMES,
  builtInProfile,
  formatKeyFile,
  formatProfileString,
  inGStreamerForm,
  isEncodable,
  LedgerlineError,
  listProfileSettings,
  toAudioEncoding,
  viewProfile,
} from '@ledgerline/domain';
import type {
  AudioEncoding,
  EncodingLayer,
  EncodingProfile,
  PresetLookup,
  ProfileSetting,
  ProfileView,
} from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { attempt, type ReadableItems } from './attempt';
import { loadPresetsFor } from './find-presets';
import { findAllTargets, type FoundTarget } from './find-targets';
import { findProfile, specOf, type ProfileLookup } from './resolve-encodings';

type Configured = Pick<Library, 'config'>;

export interface ProfileSummary {
  /** What to give wherever a profile is asked for. */
  spec: string;
  name: string | null;
  description: string | null;
  /** The same profile as a string. */
  string: string;
  /** What the encoder makes of it; null when `problem` says why it cannot. */
  encoding: AudioEncoding | null;
  problem: string | null;
  hint?: string;
}

export interface ProfileDetails extends ProfileSummary {
  profile: ProfileView;
  settings: ProfileSetting[];
}

export interface TargetDetails {
  name: string;
  category: string;
  description: string;
  layer: EncodingLayer | null;
  path: string | null;
  profiles: ProfileSummary[];
  /** What loading passed over, and each audio profile whose settings or preset are wrong. */
  problems: string[];
  /** The `.gep` file. */
  text: string;
}

export interface ProfileRequest extends ProfileLookup {
  /** Each is `path=value`. */
  overrides?: readonly string[];
}

export function listBuiltInProfiles(): Promise<ProfileSummary[]> {
  return Promise.all(
    BUILT_IN_PROFILE_NAMES.map((name) => summarize(name, builtInProfile(name), () => undefined)),
  );
}

/** The built-in profiles, then those of every target. */
export async function listProfiles(library: Configured): Promise<ReadableItems<ProfileSummary>> {
  const { items, unreadable } = await listTargets(library);
  return {
    items: [...(await listBuiltInProfiles()), ...items.flatMap(({ profiles }) => profiles)],
    unreadable,
  };
}

/** The profile that `spec` names with the overrides applied, and the presets that it may use. */
export async function adjustedProfile(
  library: Configured,
  spec: string,
  { overrides = [], ...lookup }: ProfileRequest = {},
): Promise<{ profile: EncodingProfile; presets: PresetLookup }> {
  const found = await findProfile(library, spec, lookup);
  const presets = await loadPresetsFor(library, [found]);
  return { profile: applyOverrides([found], overrides, presets)[0] ?? found, presets };
}

export async function describeProfile(
  library: Configured,
  spec: string,
  request: ProfileRequest = {},
): Promise<ProfileDetails> {
  const { profile, presets } = await adjustedProfile(library, spec, request);
  const settings = await attempt(() => listProfileSettings(profile, presets));
  // The name and description are the unchanged profile's.
  const isChanged = Boolean(request.overrides?.length);
  const shown = isChanged ? { ...profile, name: null, description: null } : profile;
  return {
    ...(await summarize(isChanged ? formatProfileString(profile) : spec, shown, presets)),
    profile: viewProfile(shown),
    settings: settings instanceof LedgerlineError ? [] : settings,
  };
}

export async function listTargets(
  library: Configured,
  category?: string,
): Promise<ReadableItems<TargetDetails>> {
  const { items, unreadable } = await findAllTargets(library, { category });
  const described: TargetDetails[] = [];
  for (const found of items) {
    const isSecond = described.some(({ name }) => name === found.target.name);
    described.push(await describeTarget(library, found, isSecond ? `/${found.target.category}` : ''));
  }
  return { items: described.sort((a, b) => a.name.localeCompare(b.name, 'en')), unreadable };
}

/** `specSuffix` names the category, where the name alone would find another target. */
export async function describeTarget(
  library: Configured,
  found: FoundTarget,
  specSuffix = '',
): Promise<TargetDetails> {
  const { target, layer, path } = found;
  const presets = await loadPresetsFor(library, target.profiles);
  const problems = [...found.problems];
  const profiles: ProfileSummary[] = [];
  for (const profile of target.profiles) {
    const summary = await summarize(specOf(target, profile) + specSuffix, profile, presets);
    if (summary.problem !== null && isEncodable(profile))
      problems.push(`${summary.spec}: ${summary.problem}`);
    profiles.push(summary);
  }
  return { ...target, layer, path, profiles, problems, text: formatKeyFile(inGStreamerForm(found.file)) };
}

async function summarize(
  spec: string,
  profile: EncodingProfile,
  presets: PresetLookup,
): Promise<ProfileSummary> {
  const outcome = await attempt(() => toAudioEncoding(spec, profile, presets));
  const { name, description } = profile;
  return {
    spec,
    name,
    description,
    string: formatProfileString(profile),
    ...(outcome instanceof LedgerlineError
      ? { encoding: null, problem: outcome.message, hint: outcome.hint }
      : { encoding: outcome, problem: null }),
  };
}
