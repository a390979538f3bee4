import { chunks, IGNORE_FILE, isClutter, NO_MEDIA_FILE } from '@ledgerline/domain';
import { FOLDER_MIME_TYPE, type DriveClient, type DriveFile } from '@ledgerline/google';
import { MAX_IGNORE_FILE_BYTES, type Markers } from '@ledgerline/media';
import { isAnyDriveAudio } from './drive-kinds';

export const FOLDERS_PER_LISTING = 40;
const [SEARCHED_LEVELS, SEARCHED_IN_A_LEVEL] = [5, 10];

/** What a folder's children say about skipping it. */
export async function markersAmong(
  children: readonly DriveFile[],
  drive: DriveClient,
  signal: AbortSignal,
): Promise<Markers> {
  const file = children.find(({ name, size }) => name === IGNORE_FILE && size !== undefined);
  const length = Math.min(file?.size ?? 0, MAX_IGNORE_FILE_BYTES + 1);
  return {
    hasNoMedia: children.some(({ name }) => name === NO_MEDIA_FILE),
    ignoreFile: file && (length === 0 ? new Uint8Array() : await drive.readRange(file, 0, length, signal)),
  };
}

/** The ids of those folders that hold audio. It looks into a few subfolders of each, as snapshots can be vast. */
export async function holdingAudio(
  folders: readonly DriveFile[],
  drive: DriveClient,
  signal: AbortSignal,
): Promise<Set<string>> {
  const found = new Set<string>();
  let searches = folders.map((folder) => ({ id: folder.id, level: [folder] }));
  for (let depth = 0; depth < SEARCHED_LEVELS && searches.length > 0; depth++) {
    const children = new Map<string, DriveFile[] | null | undefined>();
    for (const some of chunks(
      searches.flatMap(({ level }) => level),
      FOLDERS_PER_LISTING,
    ))
      for (const [id, files] of await drive.listChildrenOfMany(some, signal)) children.set(id, files);
    searches = searches.flatMap(({ id, level }) => {
      const files = level
        .flatMap((folder) => children.get(folder.id) ?? [])
        .filter(({ name }) => !isClutter(name));
      if (files.some(isAnyDriveAudio)) found.add(id);
      const below = files
        .filter(({ mimeType }) => mimeType === FOLDER_MIME_TYPE)
        .slice(0, SEARCHED_IN_A_LEVEL);
      return found.has(id) || below.length === 0 ? [] : { id, level: below };
    });
  }
  return found;
}
