import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { notFound, requireRole, sizeText, type DeviceFilesystem } from '@ledgerline/domain';
import { findMember } from '@ledgerline/library';
import { findDeviceDescription, readDeviceDescription } from '@ledgerline/media';
import {
  addDevice,
  cancelDeviceSync,
  changeDevice,
  deferDeviceSync,
  getDevice,
  listDevices,
  removeDevice,
} from '@ledgerline/transfer';
import type { DeviceSettings } from '@ledgerline/transfer';
import { action } from '../command-context';
import { table } from '../terminal/table';
import { describeDevice, selectionText } from './describe';

export interface DeviceFlags {
  name?: string;
  path?: string;
  profile?: string;
  filesystem?: DeviceFilesystem;
  query?: string;
  playlist?: string[];
  all?: boolean;
  pattern?: string;
  auto?: boolean;
  follow?: string;
}

/** An empty path, as from a variable that is not set, must not become the working folder. */
function absolute(path: string): string {
  return path === '' ? path : resolve(path);
}

function settingsOf({ playlist, all, query, path, ...rest }: DeviceFlags): DeviceSettings {
  const selects = all === true || query !== undefined || playlist !== undefined;
  return {
    ...rest,
    ...(path !== undefined && { path: absolute(path) }),
    ...(selects && { query: all ? '' : (query ?? null), playlists: playlist ?? [] }),
  };
}

export const add = action(
  async ({ library, caller, answer }, name: string, path: string, flags: DeviceFlags) => {
    const device = await addDevice(library, caller, { ...settingsOf(flags), name, path: absolute(path) });
    await answer(device, (added) => [
      `Added "${added.name}" (${added.path}), to hold ${selectionText(added)}. "ledgerline device sync NAME" fills it.`,
    ]);
  },
);

export const change = action(
  async ({ library, caller, answer }, name: string, { follow, ...flags }: DeviceFlags) => {
    const userId = follow === undefined ? undefined : (await findMember(library, caller, follow)).id;
    const device = await changeDevice(library, caller, name, { ...settingsOf(flags), userId });
    await answer(device, describeDevice);
  },
);

export const list = action(async ({ library, caller, answer }) => {
  await answer(await listDevices(library, caller), (devices) => {
    if (devices.length === 0)
      return ['There are no devices yet. Add one with "ledgerline device add NAME PATH".'];
    const rows = devices.map((one) => [
      one.name,
      one.connected ? 'yes' : 'no',
      one.freeBytes === null ? null : sizeText(one.freeBytes),
      one.auto ? `${one.sync.state} (auto)` : one.sync.state,
      selectionText(one),
      one.path,
    ]);
    return table(['NAME', 'CONNECTED', 'FREE', 'SYNC', 'HOLDS', 'FOLDER'], rows);
  });
});

export const show = action(async ({ library, caller, answer }, name: string) => {
  await answer(await getDevice(library, caller, name), describeDevice);
});

export const describe = action(async ({ caller, answer }, path: string) => {
  requireRole(caller, 'admin');
  const isFolder = (await stat(path).catch(() => null))?.isDirectory();
  const description = await (isFolder ? findDeviceDescription(path) : readDeviceDescription(path));
  if (!description) {
    throw notFound(`${path} has no .is_audio_player or .mpi file. It can be a device without one.`);
  }
  await answer(description, () =>
    table(
      ['KEY', 'VALUE'],
      Object.entries(description).map(([key, value]) => [key, [value].flat().join(', ')]),
    ),
  );
});

export const defer = action(async ({ library, caller, answer }, name: string) => {
  await answer(await deferDeviceSync(library, caller, name), (device) => [
    `"${device.name}" is not synced until "ledgerline device resume NAME".`,
  ]);
});

export const cancel = action(async ({ library, caller, answer }, name: string) => {
  await answer(await cancelDeviceSync(library, caller, name), (device) => [
    `Cancelled the sync of "${device.name}". What it wrote stays.`,
  ]);
});

export const remove = action(async ({ library, caller, answer }, given: string) => {
  const { id, name, path } = await removeDevice(library, caller, given);
  await answer({ id, name }, () => [`Removed "${name}". The files in ${path} stay.`]);
});
