import { stat } from 'node:fs/promises';
import { isAbsolute, resolve } from 'node:path';
import {
  actorOf,
  cleanText,
  conflict,
  deviceStream,
  invalid,
  LedgerlineError,
  newBatch,
  newId,
  parseNamePattern,
  parseSelection,
  sameData,
  tooLarge,
} from '@ledgerline/domain';
import type { Actor, Device, DeviceEvent } from '@ledgerline/domain';
import { findNamed, forAdmins, parseName, playlistIdNamed, type Library } from '@ledgerline/library';
import { awaitsMount, describeFileError, deviceIdsAt, findDeviceDescription } from '@ledgerline/media';
import {
  appendEvents,
  dropSharedTasks,
  loadDevices,
  loadPlaylistHeads,
  saveDeviceSync,
  streamVersions,
} from '@ledgerline/store';
import type { Database, Transaction } from '@ledgerline/store';
import { assertApartFromSources, findDevice, folderOfDevice, followedUser } from './find-device';
import { encodingsFor } from './survey-device';
import { syncLease, viewDevice, type DeviceView } from './sync-state';

/** What is left out stays as it is. */
export interface DeviceSettings extends Partial<Omit<Device, 'id' | 'playlistIds'>> {
  /** Ids or names. */
  playlists?: readonly string[];
}

export interface NewDevice extends DeviceSettings {
  name: string;
  path: string;
}

const MAX_DEVICE_PLAYLISTS = 1000;

/** Marks the folder as the device. One that was removed from this library goes on with the files that it has. */
export const addDevice = forAdmins(async (library, caller, settings: NewDevice): Promise<DeviceView> => {
  const { store } = library;
  const userId = caller.id;
  const blank: Device = {
    id: newId(),
    name: '',
    path: '',
    profile: null,
    filesystem: 'auto',
    pattern: null,
    query: null,
    playlistIds: [],
    userId,
    auto: false,
  };
  const given = await withSettings(library, blank, userId, settings);
  const found = await deviceIdsAt(given.path);
  const known = await streamVersions(store, found.map(deviceStream));
  const device = { ...given, id: found.find((id) => known.has(deviceStream(id))) ?? given.id };
  await claimFolder(device);
  await store.write((tx) => appendDeviceEvent(tx, actorOf(caller), { type: 'DeviceAdded', data: device }));
  return viewDevice(store, device);
});

/** Naming a path, even the same one, says that the folder which is there now is the device. */
export const changeDevice = forAdmins(
  async (library, caller, given: string, settings: DeviceSettings): Promise<DeviceView> => {
    const { store } = library;
    const before = await findDevice(store, given);
    const device = await withSettings(library, before, caller.id, settings);
    if (settings.path !== undefined) await claimFolder(device);
    await store.write(async (tx) => {
      if (!sameData(await findDevice(tx, device.id), before)) {
        throw conflict(`"${before.name}" was changed by someone else in the meantime. Try again.`);
      }
      if (!sameData(device, before))
        await appendDeviceEvent(tx, actorOf(caller), { type: 'DeviceChanged', data: device });
    });
    return viewDevice(store, device);
  },
);

/** Its files stay, and a batch that is under way stops. */
export const removeDevice = forAdmins(({ store }, caller, given: string): Promise<Device> =>
  store.write(async (tx) => {
    const device = await findDevice(tx, given);
    await appendDeviceEvent(tx, actorOf(caller), { type: 'DeviceRemoved', data: device });
    await saveDeviceSync(tx, device.id, null);
    await dropSharedTasks(tx, { work: syncLease(device.id) });
    return device;
  }),
);

async function withSettings(
  library: Library,
  before: Device,
  callerId: string,
  settings: DeviceSettings,
): Promise<Device> {
  const { store } = library;
  const {
    name,
    path,
    profile,
    pattern,
    query,
    playlists,
    filesystem = before.filesystem,
    auto = before.auto,
  } = settings;
  const device = { ...before, filesystem, auto };
  if (name !== undefined) device.name = parseName(name, "A device's name");
  await assertNameIsFree(store, device);
  if (path !== undefined) device.path = await usableFolder(store, device.id, path);
  if (pattern !== undefined) device.pattern = pattern ? parseNamePattern(pattern) : null;
  if (profile !== undefined) device.profile = cleanText(profile ?? '');
  if (query !== undefined) device.query = query === null ? null : (cleanText(query) ?? '');
  if (query) parseSelection(query);
  if (query !== undefined || playlists !== undefined || settings.userId !== undefined)
    Object.assign(
      device,
      await chooseSelection(store, callerId, before, { ...settings, query: device.query }),
    );
  if (profile || path !== undefined) {
    await encodingsFor(library, device, path === undefined ? null : await findDeviceDescription(device.path));
  }
  return device;
}

/** A selection that differs becomes the caller's, unless `userId` keeps it with the user whom it follows. */
async function chooseSelection(
  db: Database,
  callerId: string,
  before: Device,
  { query, playlists = before.playlistIds, userId: wanted }: DeviceSettings,
): Promise<Pick<Device, 'userId' | 'playlistIds'>> {
  if (playlists.length > MAX_DEVICE_PLAYLISTS) {
    throw tooLarge(`A device takes up to ${MAX_DEVICE_PLAYLISTS} playlists. Use a query.`);
  }
  if (wanted !== undefined && wanted !== callerId && wanted !== before.userId)
    throw invalid(
      "Ratings and playlists are each member's own, so a device can be made to follow only yours.",
    );
  const ids = new Set<string>();
  for (const given of playlists)
    ids.add(before.playlistIds.includes(given) ? given : await playlistIdNamed(db, callerId, given));
  const playlistIds = [...ids];
  const added = playlistIds.filter((id) => !before.playlistIds.includes(id));
  const isSame = query === before.query && added.length === 0 && ids.size === before.playlistIds.length;
  const userId = wanted ?? (isSame && (await followedUser(db, before)) ? before.userId : callerId);
  const readable = new Set((await loadPlaylistHeads(db, userId)).map(({ id }) => id));
  if ((userId === before.userId ? added : playlistIds).every((id) => readable.has(id)))
    return { userId, playlistIds };
  throw invalid(
    userId === callerId
      ? 'One of its playlists was deleted, or is not shared with you. Choose its playlists again.'
      : 'One of the playlists is not shared with the user whom the device follows. Share it, or have the device follow you.',
  );
}

async function usableFolder(db: Database, deviceId: string, given: string): Promise<string> {
  const refuse = (cause: string): never => {
    throw invalid(
      `${JSON.stringify(given)} cannot be a device: ${cause}. Plug the device in, and give the folder where it is mounted.`,
    );
  };
  if (!isAbsolute(given) || given.includes('\0')) refuse('it is not an absolute path');
  const path = resolve(given);
  const stats = await stat(path).catch((error: unknown) => refuse(describeFileError(error)));
  if (!stats.isDirectory()) refuse('it is not a folder');
  if (await awaitsMount(path)) refuse('the disk that belongs there is not mounted');
  await assertApartFromSources(db, path);
  const found = await deviceIdsAt(path);
  const other = (await loadDevices(db)).find(({ id }) => id !== deviceId && found.includes(id));
  if (!other) return path;
  throw conflict(`${path} is the device "${other.name}" already. Change that one, or remove it first.`);
}

async function claimFolder(device: Device): Promise<void> {
  try {
    await folderOfDevice(device).claim();
  } catch (error) {
    if (error instanceof LedgerlineError) throw error;
    throw invalid(
      `Cannot write to ${device.path}: ${describeFileError(error)}. Check that it is writable and has room.`,
    );
  }
}

async function assertNameIsFree(db: Database, device: Device): Promise<void> {
  const others = (await loadDevices(db)).filter(({ id }) => id !== device.id);
  const namesake = findNamed(others, device.name);
  if (namesake) throw conflict(`There already is a device "${namesake.name}". Choose another name.`);
}

async function appendDeviceEvent(tx: Transaction, actor: Actor, event: DeviceEvent): Promise<void> {
  await assertNameIsFree(tx, event.data);
  const stream = deviceStream(event.data.id);
  const expectedVersion = (await streamVersions(tx, [stream])).get(stream) ?? 0;
  await appendEvents(tx, newBatch(actor), [{ stream, expectedVersion, events: [event] }]);
}
