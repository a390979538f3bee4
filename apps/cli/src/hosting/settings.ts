import { SETTING_KEYS, settingNamed } from '@ledgerline/domain';
import { changeSetting, getSettings, unsetSetting } from '@ledgerline/library';
import { action } from '../command-context';

export const get = action(async ({ library, caller, answer }, name: string | undefined) => {
  const settings = await getSettings(library, caller);
  if (name === undefined) await answer(settings, () => SETTING_KEYS.map((key) => `${key}=${settings[key]}`));
  else await answer(settings[settingNamed(name)], (value) => [String(value)]);
});

export const set = action(async ({ library, caller, answer }, name: string, text: string) => {
  await answer(await changeSetting(library, caller, name, text), ({ key, value }) => [`${key}=${value}`]);
});

export const unset = action(async ({ library, caller, answer }, name: string) => {
  await answer(await unsetSetting(library, caller, name), ({ key, value }) => [`${key}=${value}`]);
});
