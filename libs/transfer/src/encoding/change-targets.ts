import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import {
  aliasesOf,
  checkSavedName,
  conflict,
  DEFAULT_PROFILE_NAME,
  inGStreamerForm,
  inMessage,
  invalid,
  isBuiltInProfileName,
  isEncodable,
  LedgerlineError,
  MAX_TARGET_PROFILES,
  profileNamed,
  targetFileOf,
  toAudioEncoding,
  withoutProfile,
  withProfile,
} from '@ledgerline/domain';
import type { EncodingProfile, KeyFile } from '@ledgerline/domain';
import { forAdmins, type Library } from '@ledgerline/library';
import { writeKeyFile } from '@ledgerline/media';
import { withLease } from '@ledgerline/store';
import { attempt } from './attempt';
import { adjustedProfile, describeTarget } from './describe-profiles';
import type { ProfileRequest, TargetDetails } from './describe-profiles';
import { findAllTargets, getTarget, lookUpTarget, targetIn, type FoundTarget } from './find-targets';

type Stored = Pick<Library, 'config' | 'store'>;

const USUAL_CATEGORY = 'device';

export interface NewProfile extends ProfileRequest {
  name?: string;
  description?: string;
  /** Anything that names a profile. */
  profile: string;
}

export interface NewTarget {
  name: string;
  category?: string;
  description?: string;
  profiles: readonly NewProfile[];
}

/** The `.gep` file of a target whose profiles are given as strings or by their names. */
export async function composeTarget(library: Pick<Library, 'config'>, wanted: NewTarget): Promise<KeyFile> {
  const { name, category = USUAL_CATEGORY, description = name } = wanted;
  const profiles: EncodingProfile[] = [];
  for (const given of wanted.profiles.slice(0, MAX_TARGET_PROFILES + 1)) {
    const profile = await prepare(library, given);
    if (profiles.some((other) => other.name === profile.name))
      throw invalid(`Two profiles are named ${inMessage(profile.name ?? '')}. Rename one.`);
    profiles.push(profile);
  }
  return targetFileOf({ name, category, description, profiles });
}

/** Saves a target in the user layer. It takes the place of one that is there only with `force`. */
export const saveTarget = forAdmins(
  (library, _caller, file: KeyFile, { force = false }: { force?: boolean } = {}): Promise<TargetDetails> =>
    oneAtATime(library, async () => {
      const { name, category } = targetIn(library, file).target;
      const old = await attempt(() =>
        lookUpTarget(library, aliasesOf(name)[0] ?? name, { category, layer: 'user' }),
      );
      if (old && !force)
        throw conflict(
          `You have a target ${name} already. Replace it, or choose another name.`,
          'To replace it, add --force.',
        );
      return install(library, file, old instanceof LedgerlineError ? null : old);
    }),
);

export const deleteTarget = forAdmins((library, _caller, name: string, category?: string): Promise<void> =>
  oneAtATime(library, async () => rm((await ownTarget(library, name, category)).path)),
);

/** Adds a profile to a target or replaces one. A target of another layer is copied first; an unknown one is made. */
export const saveProfile = forAdmins(
  (library, _caller, targetName: string, given: NewProfile & { replace?: boolean }): Promise<TargetDetails> =>
    oneAtATime(library, async () => {
      const profile = await prepare(library, given);
      const own = await lookUpTarget(library, targetName, { layer: 'user' });
      const found = own ?? (await lookUpTarget(library, targetName));
      if (given.replace === false && found?.target.profiles.some(({ name }) => name === profile.name)) {
        throw conflict(
          `The target ${found.target.name} has a profile ${inMessage(profile.name ?? '')} already. Choose another name.`,
        );
      }
      const file =
        found?.file ??
        (await composeTarget(library, {
          name: targetName,
          description: given.description || undefined,
          profiles: [],
        }));
      return install(library, withProfile(file, profile), own);
    }),
);

export const deleteProfile = forAdmins(
  (library, _caller, targetName: string, name: string = DEFAULT_PROFILE_NAME): Promise<TargetDetails> =>
    oneAtATime(library, async () => {
      const own = await ownTarget(library, targetName);
      profileNamed(own.target, name);
      return install(library, withoutProfile(own.file, name), own);
    }),
);

/** Saves each profile for which `change` gives another. A target of another layer is copied first. */
export function changeProfiles(
  library: Stored,
  change: (profile: EncodingProfile) => Promise<EncodingProfile | null>,
): Promise<void> {
  return oneAtATime(library, async () => {
    for (const found of (await findAllTargets(library)).items) {
      const changed = (await Promise.all(found.target.profiles.map(change))).filter(
        (profile) => profile !== null,
      );
      if (changed.length > 0)
        await install(
          library,
          changed.reduce(withProfile, found.file),
          found.layer === 'user' ? found : null,
        );
    }
  });
}

/** An audio profile's settings and preset are checked now, not when a device is half filled. */
async function prepare(library: Pick<Library, 'config'>, given: NewProfile): Promise<EncodingProfile> {
  const name = checkSavedName(given.name ?? DEFAULT_PROFILE_NAME, 'profile');
  const { profile, presets } = await adjustedProfile(library, given.profile, given);
  if (isEncodable(profile)) toAudioEncoding(name, profile, presets);
  const inherited = given.overrides?.length ? null : profile.description;
  return { ...profile, name, description: (given.description ?? inherited) || null };
}

async function install(library: Stored, file: KeyFile, old: FoundTarget | null): Promise<TargetDetails> {
  const saved = targetIn(library, inGStreamerForm(file));
  const { name, category } = saved.target;
  const firstName = aliasesOf(name)[0] ?? name;
  const path = old?.path ?? join(library.config.encoding.targets.user, category, `${firstName}.gep`);
  await writeKeyFile(path, saved.file);
  const details = await describeTarget(library, { ...saved, layer: 'user', path });
  const winner = await attempt(() => getTarget(library, firstName));
  if (isBuiltInProfileName(firstName))
    details.problems.push(
      `${firstName} alone names the built-in profile. Write ${firstName}/PROFILE for these.`,
    );
  else if (!(winner instanceof LedgerlineError) && winner.path !== path)
    details.problems.push(
      `${winner.path} has the same name and is found first. Remove or rename one of them.`,
    );
  return details;
}

async function ownTarget(
  library: Stored,
  name: string,
  category?: string,
): Promise<FoundTarget & { path: string }> {
  const own = await lookUpTarget(library, name, { category, layer: 'user' });
  if (own?.path) return { ...own, path: own.path };
  const { target, layer } = await getTarget(library, name, { category });
  const cause = `The target ${target.name} is in the ${layer} layer, which is only read`;
  throw conflict(`${cause}. Save one of your own in its place.`);
}

function oneAtATime<T>({ store }: Stored, work: () => Promise<T>): Promise<T> {
  return withLease(store, 'targets', {}, work);
}
