import { SETTING_KEYS, settingNamed } from '@ledgerline/domain';
import { changeSetting, getSettings } from '@ledgerline/library';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';

export function get(command: Command, name: string | undefined): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    const settings = await getSettings(library, caller);
    if (name === undefined)
      await answer(settings, () => SETTING_KEYS.map((key) => `${key}=${settings[key]}`));
    else await answer(settings[settingNamed(name)], (value) => [String(value)]);
  });
}

export function set(command: Command, name: string, text: string): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await changeSetting(library, caller, name, text), ({ key, value }) => [`${key}=${value}`]);
  });
}
