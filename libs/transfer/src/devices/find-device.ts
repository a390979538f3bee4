import { stat } from 'node:fs/promises';
import {
  conflict,
  fold,
  LedgerlineError,
  notFound,
  unavailable,
  userActor,
  type Device,
  type User,
} from '@ledgerline/domain';
import { locateLocal, sourcesInside, userActingAs } from '@ledgerline/library';
import { awaitsMount, DeviceFolder, deviceIdsAt } from '@ledgerline/media';
import { loadDevices, loadSources, type Database } from '@ledgerline/store';

/** Takes an id or a name. */
export async function findDevice(db: Database, given: string): Promise<Device> {
  const devices = await loadDevices(db);
  const device =
    devices.find(({ id }) => id === given) ?? devices.find(({ name }) => fold(name) === fold(given));
  if (device) return device;
  throw notFound(`There is no device ${JSON.stringify(given)}.`, '"ledgerline device list" shows them.');
}

export function folderOfDevice({ path, id }: Device): DeviceFolder {
  return new DeviceFolder(path, id);
}

export function notConnected({ name, path }: Device): LedgerlineError {
  return unavailable(
    `The device "${name}" is not at ${path}. Plug it in and mount it. If it was wiped or is somewhere else now, name its folder again.`,
    '"ledgerline device change NAME --path FOLDER" does so.',
  );
}

/** A mirror inside a source would be scanned and mirrored again, and one around a source could touch its files. */
export async function assertApartFromSources(db: Database, path: string): Promise<void> {
  const sources = await loadSources(db);
  const overlap = (await locateLocal(sources, path)) ?? (await sourcesInside(sources, path))[0];
  if (!overlap) return;
  throw conflict(
    `${path} overlaps the source "${overlap.source.name}", so it cannot be a device. Choose a folder apart from every source.`,
  );
}

/** Whose playlists, ratings and plays the selection means. Null once they are removed. */
export function followedUser(db: Database, { userId }: Device): Promise<User | null> {
  return userActingAs(db, userActor(userId)).catch((error: unknown) => {
    if (error instanceof LedgerlineError && error.kind === 'forbidden') return null;
    throw error;
  });
}

export async function isUnmarkedFolder(path: string): Promise<boolean> {
  const isFolder = (await stat(path).catch(() => null))?.isDirectory() ?? false;
  return isFolder && !(await awaitsMount(path)) && (await deviceIdsAt(path)).length === 0;
}
