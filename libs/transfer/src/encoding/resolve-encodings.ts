import {
  applyOverrides,
  builtInEncoding,
  builtInProfile,
  inMessage,
  invalid,
  isBuiltInProfileName,
  isEncodable,
  LedgerlineError,
  parseProfileString,
  profileNamed,
  profilesByPreference,
  toAudioEncoding,
} from '@ledgerline/domain';
import type { AudioEncoding, EncodingProfile, EncodingTarget } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { attempt } from './attempt';
import { loadPresetsFor } from './find-presets';
import { lookUpTarget, openTargetFile } from './find-targets';

type Configured = Pick<Library, 'config'>;

export interface ProfileLookup {
  /** Lets the profile be `file.gep:profile`. Only the command sets it: a request must not name a file. */
  allowFiles?: boolean;
}

type Named = { profile: EncodingProfile } | { target: EncodingTarget };

const TARGET_FORM = /^([a-z][a-z\d;-]*)(?:\/([^/]+)(?:\/([a-z][a-z\d;-]*))?)?$/i;
const FILE_FORM = /^(.+?\.gep)(?::(.+))?$/i;
const MEDIA_TYPE = /^(application|audio|video|image|text)\//i;

/** The one profile that `spec` names. A target alone stands for its default profile. */
export async function findProfile(
  library: Configured,
  spec: string,
  lookup: ProfileLookup = {},
): Promise<EncodingProfile> {
  const named = await lookUp(library, spec, lookup);
  return 'profile' in named ? named.profile : profileNamed(named.target);
}

/**
 * What `spec` can be encoded as, the preferred first: one encoding for a built-in name, a profile string
 * or `target/profile`, and one for each audio profile of a whole target.
 * Each override is `path=value`, as in `audio::bitrate=192`.
 */
export async function resolveEncodings(
  library: Configured,
  spec: string,
  overrides: readonly string[] = [],
  lookup: ProfileLookup = {},
): Promise<[AudioEncoding, ...AudioEncoding[]]> {
  if (isBuiltInProfileName(spec) && overrides.length === 0) return [builtInEncoding(spec)];
  const named = await lookUp(library, spec, lookup);
  const all = 'profile' in named ? [named.profile] : profilesByPreference(named.target);
  // If no profile can be encoded, the first one's error is thrown.
  const chosen = all.some(isEncodable) ? all.filter(isEncodable) : all;
  const presets = await loadPresetsFor(library, chosen);
  const [first, ...others] = applyOverrides(chosen, overrides, presets).map((profile) =>
    toAudioEncoding('target' in named ? specOf(named.target, profile) : spec, profile, presets),
  );
  if (first) return [first, ...others];
  throw invalid(
    `The target ${spec} has no profiles.`,
    'Add one with "ledgerline profile save NAME PROFILE".',
  );
}

/** How a target's profile is named. */
export function specOf(target: EncodingTarget, profile: EncodingProfile): string {
  return `${target.name.split(';')[0]}/${profile.name ?? ''}`;
}

async function lookUp(
  library: Configured,
  written: string,
  { allowFiles = false }: ProfileLookup,
): Promise<Named> {
  const spec = written.trim();
  const folded = spec.toLowerCase();
  if (isBuiltInProfileName(folded)) return { profile: builtInProfile(folded) };
  const within = (target: EncodingTarget, name: string | undefined): Named =>
    name === undefined ? { target } : { profile: profileNamed(target, name) };

  const [, targetName, profileName, category] = TARGET_FORM.exec(spec) ?? [];
  const found = targetName === undefined ? null : await lookUpTarget(library, targetName, { category });
  // `audio/x-flac` stays a media type, even if a target is named "audio".
  const isMediaType =
    MEDIA_TYPE.test(spec) && !found?.target.profiles.some(({ name }) => name === profileName);
  if (found && !isMediaType) return within(found.target, profileName);

  const [, path, nameInFile] = FILE_FORM.exec(spec) ?? [];
  if (path !== undefined) {
    if (allowFiles) return within((await openTargetFile(library, path)).target, nameInFile);
    throw invalid(
      'A profile cannot be read from a file here. Install the target, and give its name.',
      '"ledgerline target save FILE" installs it.',
    );
  }

  const inline = await attempt(() => parseProfileString(spec));
  if (!(inline instanceof LedgerlineError)) return { profile: inline };
  if (targetName === undefined || isMediaType || inline.kind === 'too-large') throw inline;
  const cause = `${inMessage(spec)} is no built-in profile, target or encoder`;
  throw invalid(`${cause}.`, 'See "ledgerline profile list".');
}
