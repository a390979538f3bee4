import { DEFAULT_PROFILE_NAME, invalid, viewTarget, type KeyFile } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import {
  composeTarget,
  deleteTarget,
  describeTarget,
  getTarget,
  listTargets,
  openTargetFile,
  saveTarget,
} from '@ledgerline/transfer';
import type { FoundTarget, NewProfile } from '@ledgerline/transfer';
import type { Command } from 'commander';
import { action, withLibrary } from '../command-context';
import { count, tell } from '../terminal/output';
import { table } from '../terminal/table';
import { readable, targetLines } from './describe';

export interface TargetFlags {
  category?: string;
  description?: string;
  profile?: string[];
  force?: boolean;
}

export const list = action(async ({ library, answer }, { category }: TargetFlags) => {
  await answer(readable(await listTargets(library, category)), (targets) =>
    table(
      ['TARGET', 'CATEGORY', 'LAYER', 'PROFILES', 'DESCRIPTION'],
      targets.map((one) => [
        one.name,
        one.category,
        one.layer,
        one.profiles.map(({ name }) => name).join(', '),
        one.description,
      ]),
    ),
  );
});

export const show = action(async ({ library, answer }, given: string, flags: TargetFlags) => {
  const found = await open(library, given, flags);
  const details = await describeTarget(library, found);
  details.problems.forEach(tell);
  await answer(viewTarget(found.target), () => targetLines(details));
});

export const validate = action(async ({ library, answer }, given: string, flags: TargetFlags) => {
  const { name, profiles, problems } = await describeTarget(library, await open(library, given, flags));
  const valid = problems.length === 0;
  await answer({ name, valid, problems }, () =>
    valid ? [`The target ${name} is valid, with ${count(profiles.length, 'profile')}.`] : problems,
  );
  if (!valid) throw invalid(`The target ${name} has ${count(problems.length, 'problem')}. Correct its file.`);
});

export const printFile = action(async ({ library, answer }, given: string, flags: TargetFlags) => {
  const { text } = await describeTarget(library, await open(library, given, flags));
  await answer({ text }, () => text.trimEnd().split('\n'));
});

export function save(command: Command, given: string, flags: TargetFlags): Promise<void> {
  if (!flags.profile && (flags.category ?? flags.description) !== undefined)
    command.error('error: --category and --description are for a new target; add its --profile options');
  return withLibrary(command, async ({ library, caller, answer }) => {
    const file: KeyFile = flags.profile
      ? await composeTarget(library, { ...flags, name: given, profiles: flags.profile.map(namedProfile) })
      : (await open(library, given, {})).file;
    const saved = await saveTarget(library, caller, file, flags);
    saved.problems.forEach(tell);
    await answer(saved, targetLines);
  });
}

export const remove = action(async ({ library, caller, answer }, name: string, { category }: TargetFlags) => {
  await deleteTarget(library, caller, name, category);
  await answer({ deleted: name }, () => [`Deleted the target ${name}.`]);
});

/** No target's name has a dot or a slash. */
function open(library: Library, given: string, { category }: TargetFlags): Promise<FoundTarget> {
  return /[./\\]/.test(given) ? openTargetFile(library, given) : getTarget(library, given, { category });
}

/** Without a name, the first is the default profile, and a later one is named as it was given. */
function namedProfile(text: string, place: number): NewProfile {
  const [, name, profile = text] = /^([^=/:,|+]+)=(.*)$/s.exec(text) ?? [];
  const ownName = /^[\w-]+$/.test(text) ? text : `profile-${place + 1}`;
  return { name: name ?? (place === 0 ? DEFAULT_PROFILE_NAME : ownName), profile, allowFiles: true };
}
