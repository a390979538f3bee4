import {
  formatProfileString,
  LedgerlineError,
  parseProfileString,
  presetElementNamed,
  withPresetRenamed,
} from '@ledgerline/domain';
import type { EncodingProfile, Preset } from '@ledgerline/domain';
import { forAdmins } from '@ledgerline/library';
import { loadDevices } from '@ledgerline/store';
import { changeDevice } from './devices/change-devices';
import { attempt } from './encoding/attempt';
import { copyOwnPreset, deletePreset } from './encoding/change-presets';
import { changeProfiles } from './encoding/change-targets';
import { getPreset, loadPresetsFor } from './encoding/find-presets';

/** The profiles and devices that use it follow. The old name goes last, so a failure on the way breaks none. */
export const renamePreset = forAdmins(
  async (
    library,
    caller,
    elementName: string,
    from: string,
    to: string,
    { force = false }: { force?: boolean } = {},
  ): Promise<Preset> => {
    const element = presetElementNamed(elementName);
    await copyOwnPreset(library, element, from, to, force);
    if (from === to) return getPreset(library, element.name, to);

    const renamed = async (profile: EncodingProfile): Promise<EncodingProfile | null> =>
      withPresetRenamed(profile, { element, from, to }, await loadPresetsFor(library, [profile]));
    await changeProfiles(library, renamed);
    for (const device of await loadDevices(library.store)) {
      const written = await attempt(() => parseProfileString(device.profile ?? ''));
      const profile = written instanceof LedgerlineError ? null : await renamed(written);
      if (profile) await changeDevice(library, caller, device.id, { profile: formatProfileString(profile) });
    }
    await deletePreset(library, caller, element.name, from);
    return getPreset(library, element.name, to);
  },
);
