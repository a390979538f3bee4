import { SETTING_KEYS, settingNamed } from '@ledgerline/domain';
import { changeSetting, readSettings } from '@ledgerline/library';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';

export function get(command: Command, name: string | undefined): Promise<void> {
  return withLibrary(command, 'admin', async ({ library, answer }) => {
    const settings = await readSettings(library.store);
    if (name === undefined)
      await answer(settings, () => SETTING_KEYS.map((key) => `${key}=${settings[key]}`));
    else await answer(settings[settingNamed(name)], (value) => [String(value)]);
  });
}

export function set(command: Command, name: string, text: string): Promise<void> {
  return withLibrary(command, 'admin', async ({ library, answer }) => {
    await answer(await changeSetting(library.store, name, text), ({ key, value }) => [`${key}=${value}`]);
  });
}
