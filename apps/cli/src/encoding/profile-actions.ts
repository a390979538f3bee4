import {
  formatProfileString,
  getProfileSetting,
  listProfileSettings,
  messageWithHint,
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
import { action } from '../command-context';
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

export const list = action(async ({ library, answer }) => {
  await answer(readable(await listProfiles(library)), profileTable);
});

export const show = action(async ({ library, answer }, spec: string, flags: ProfileFlags) => {
  await answer(
    await describeProfile(library, spec, requestOf(flags)),
    ({ description, string, encoding, problem, hint }) =>
      labelled({
        Description: description,
        String: string,
        Encodes: encoding && describeEncoding(encoding),
        'Media type': encoding?.mediaType,
        Tuning: encoding && assignments(encoding.tuning),
        Problem: problem && messageWithHint({ message: problem, hint }),
      }),
  );
});

export const parse = action(async ({ library, answer }, spec: string, flags: ProfileFlags) => {
  const { profile } = await adjustedProfile(library, spec, requestOf(flags));
  await answer(viewProfile(profile), () => [formatProfileString(profile)]);
});

export const settings = action(
  async ({ library, answer }, spec: string, path: string | undefined, flags: ProfileFlags) => {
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
  },
);

export const from = action(async ({ library, answer }, file: string) => {
  const profile = await profileFromFile(library, file);
  await answer({ ...viewProfile(profile), string: formatProfileString(profile) }, ({ string }) => [string]);
});

export const equal = action(async ({ library, answer }, left: string, right: string) => {
  const [one, other] = [
    await findProfile(library, left, requestOf()),
    await findProfile(library, right, requestOf()),
  ];
  await answer({ equal: sameProfile(one, other) }, (result) => [
    result.equal ? 'They are equal.' : 'They differ.',
  ]);
});

export const save = action(
  async ({ library, caller, answer }, fullName: string, profile: string, flags: ProfileFlags) => {
    const [target, name] = splitName(fullName);
    const saved = await saveProfile(library, caller, target, {
      ...requestOf(flags),
      name,
      profile,
      description: flags.description,
    });
    saved.problems.forEach(tell);
    await answer(saved, targetLines);
  },
);

export const remove = action(async ({ library, caller, answer }, fullName: string) => {
  await answer(await deleteProfile(library, caller, ...splitName(fullName)), targetLines);
});

function splitName(fullName: string): [target: string, profile: string | undefined] {
  const [target = '', ...rest] = fullName.split('/');
  return [target, rest.length > 0 ? rest.join('/') : undefined];
}
