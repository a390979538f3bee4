import {
  formatProfileString,
  getProfileSetting,
  listProfileSettings,
  sameProfile,
  viewProfile,
} from '@ledgerline/domain';
import {
  adjustedProfile,
  deleteProfile,
  describeProfile,
  findProfile,
  listProfiles,
  profileFromFile,
  saveProfile,
} from '@ledgerline/transfer';
import type { ProfileRequest } from '@ledgerline/transfer';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { tell } from '../terminal/output';
import { table } from '../terminal/table';
import { assignments, describeEncoding, labelled, profileTable, readable, targetLines } from './describe';

export interface ProfileFlags {
  set?: string[];
  description?: string;
}

function requestOf({ set }: ProfileFlags = {}): ProfileRequest {
  return { overrides: set, allowFiles: true };
}

export function list(command: Command): Promise<void> {
  return withLibrary(command, async ({ library, answer }) => {
    await answer(readable(await listProfiles(library)), profileTable);
  });
}

export function show(command: Command, spec: string, flags: ProfileFlags): Promise<void> {
  return withLibrary(command, async ({ library, answer }) => {
    await answer(
      await describeProfile(library, spec, requestOf(flags)),
      ({ description, string, encoding, problem }) =>
        labelled({
          Description: description,
          String: string,
          Encodes: encoding && describeEncoding(encoding),
          'Media type': encoding?.mediaType,
          Tuning: encoding && assignments(encoding.tuning),
          Problem: problem,
        }),
    );
  });
}

export function parse(command: Command, spec: string, flags: ProfileFlags): Promise<void> {
  return withLibrary(command, async ({ library, answer }) => {
    const { profile } = await adjustedProfile(library, spec, requestOf(flags));
    await answer(viewProfile(profile), () => [formatProfileString(profile)]);
  });
}

export function settings(
  command: Command,
  spec: string,
  path: string | undefined,
  flags: ProfileFlags,
): Promise<void> {
  return withLibrary(command, async ({ library, answer }) => {
    const { profile, presets } = await adjustedProfile(library, spec, requestOf(flags));
    if (path !== undefined)
      return answer(getProfileSetting(profile, path, presets), ({ value }) => [String(value ?? '')]);
    await answer(listProfileSettings(profile, presets), (all) =>
      table(
        ['PATH', 'VALUE', 'TAKES', 'ABOUT'],
        all.map((one) => [
          one.path,
          String(one.value ?? ''),
          one.allowed,
          one.about ?? 'Only kept for GStreamer',
        ]),
      ),
    );
  });
}

export function from(command: Command, file: string): Promise<void> {
  return withLibrary(command, async ({ library, answer }) => {
    const profile = await profileFromFile(library, file);
    await answer({ ...viewProfile(profile), string: formatProfileString(profile) }, ({ string }) => [string]);
  });
}

export function equal(command: Command, left: string, right: string): Promise<void> {
  return withLibrary(command, async ({ library, answer }) => {
    const [one, other] = [
      await findProfile(library, left, requestOf()),
      await findProfile(library, right, requestOf()),
    ];
    await answer({ equal: sameProfile(one, other) }, (result) => [
      result.equal ? 'They are equal.' : 'They differ.',
    ]);
  });
}

export function save(
  command: Command,
  fullName: string,
  profile: string,
  flags: ProfileFlags,
): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    const [target, name] = splitName(fullName);
    const saved = await saveProfile(library, caller, target, {
      ...requestOf(flags),
      name,
      profile,
      description: flags.description,
    });
    saved.problems.forEach(tell);
    await answer(saved, targetLines);
  });
}

export function remove(command: Command, fullName: string): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await deleteProfile(library, caller, ...splitName(fullName)), targetLines);
  });
}

function splitName(fullName: string): [target: string, profile: string | undefined] {
  const [target = '', ...rest] = fullName.split('/');
  return [target, rest.length > 0 ? rest.join('/') : undefined];
}
