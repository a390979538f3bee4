import { mkdir, mkdtemp, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import {
  codeOf,
  invalid,
  messageOf,
  parseSetting,
  settingNamed,
  unavailable,
  withDefaults,
  type SettingKey,
  type Settings,
} from '@ledgerline/domain';
import { describeFileError } from '@ledgerline/media';
import { readValue, writeValue, type Database } from '@ledgerline/store';
import { forAdmins } from './use-case';

const KEY = 'settings';

export async function readSettings(db: Database): Promise<Settings> {
  return withDefaults((await readValue<Partial<Settings>>(db, KEY)) ?? {});
}

export const getSettings = forAdmins(({ store }) => readSettings(store));

export const changeSetting = forAdmins(
  async (
    { store },
    _caller,
    name: string,
    text: string,
  ): Promise<{ key: SettingKey; value: Settings[SettingKey] }> => {
    const key = settingNamed(name);
    const value = parseSetting(key, text);
    if (key === 'backup.folder' && value !== '') {
      await prepareBackupFolder(String(value)).catch((error: unknown) => {
        throw invalid(messageOf(error));
      });
    }
    await store.write(async (tx) =>
      writeValue(tx, KEY, { ...(await readValue<Partial<Settings>>(tx, KEY)), [key]: value }),
    );
    return { key, value };
  },
);

/** Gives a setting its default again. */
export const unsetSetting = forAdmins(
  ({ store }, _caller, name: string): Promise<{ key: SettingKey; value: Settings[SettingKey] }> =>
    store.write(async (tx) => {
      const key = settingNamed(name);
      const { [key]: _unset, ...others } = (await readValue<Partial<Settings>>(tx, KEY)) ?? {};
      await writeValue(tx, KEY, others);
      return { key, value: withDefaults(others)[key] };
    }),
);

/** Parent folders are not made, as that would put the backups under the mount point of an absent disk. */
export async function prepareBackupFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { mode: 0o700 }).catch((error: unknown) => {
      if (codeOf(error) !== 'EEXIST') throw error;
    });
    await rmdir(await mkdtemp(join(folder, '.ledgerline-')));
  } catch (error) {
    const cause =
      codeOf(error) === 'ENOENT' ? 'the folder that should hold it is not there' : describeFileError(error);
    throw unavailable(
      `Cannot write backups into ${folder}: ${cause}. Mount its disk, or choose another folder.`,
    );
  }
}
