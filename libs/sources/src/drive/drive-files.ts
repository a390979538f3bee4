import { foldersAbove, nameOf, notFound, unavailable } from '@ledgerline/domain';
import type { ByteSource, DriveSource, TrackState } from '@ledgerline/domain';
import { isGoogleFault, type DriveClient, type DriveFile } from '@ledgerline/google';
import type { Library } from '@ledgerline/library';
import { bufferedSource } from '@ledgerline/media';
import { driveFoldersAt } from '@ledgerline/store';
import type { StoredFile, TrackFiles } from '../driver/source-driver';
import { driveRefOf } from './drive-walk';

export function driveFiles(library: Library, source: DriveSource, track: TrackState): TrackFiles {
  const { place, content } = track;

  async function withDrive<T>(work: (drive: DriveClient) => Promise<T>): Promise<T> {
    return work((await library.google.connect()).drive).catch((error: unknown) => {
      // Drive's refusal must not read as if the listener lacked a right.
      throw isGoogleFault(error, 'forbidden', 'bad-request') ? unavailable(error.message, error.hint) : error;
    });
  }

  function bytesOf(drive: DriveClient, { id, resourceKey, size = 0 }: DriveFile): ByteSource {
    const read: ByteSource['read'] = (position, length) =>
      drive.readRange({ id, resourceKey }, position, length);
    return bufferedSource({ size, read }, 'network');
  }

  const audio: StoredFile = {
    name: nameOf(place.path),
    // The checksum from the last scan, so that what is cached from the file needs no request.
    version: `${place.driveId} ${content?.fingerprint}`,
    open: (use) =>
      withDrive(async (drive) => {
        const file = await drive.getFile(driveRefOf(place));
        if (file) return use(bytesOf(drive, { ...file, resourceKey: place.resourceKey ?? file.resourceKey }));
        throw notFound(
          `The file ${JSON.stringify(place.path)} is deleted or no longer shared. Restore it, or scan again.`,
        );
      }),
  };

  return {
    track,
    isRemote: true,
    audio: () => Promise.resolve(track.status === 'present' ? audio : null),
    async nearby(levelsUp, isWanted) {
      const path = foldersAbove(place.path)[levelsUp] ?? '';
      const folders = (await driveFoldersAt(library.store, source.id, path)).map(({ id, sharedDrive }) => ({
        id,
        driveId: sharedDrive ?? undefined,
        resourceKey: id === source.folderId ? source.resourceKey : undefined,
      }));
      const listed = await withDrive((drive) => drive.listChildrenOfMany(folders));
      return [...listed.values()]
        .flatMap((files) => files ?? [])
        .filter((file) => file.size !== undefined && isWanted(file.name))
        .map((file) => ({
          name: file.name,
          version: `${file.id} ${file.md5Checksum ?? file.modifiedTime}`,
          open: (use) => withDrive((drive) => use(bytesOf(drive, file))),
        }));
    },
  };
}
