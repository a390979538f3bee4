import { parseSetting, settingNamed, withDefaults, type SettingKey, type Settings } from '@ledgerline/domain';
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
    await store.write(async (tx) =>
      writeValue(tx, KEY, { ...(await readValue<Partial<Settings>>(tx, KEY)), [key]: value }),
    );
    return { key, value };
  },
);
