import { createHash } from 'node:crypto';
import { cleanText, conflict, driveSourceId, invalid, notFound, parseDriveFolder } from '@ledgerline/domain';
import type { ByteSource, DriveRef, DriveSource, FilePlace } from '@ledgerline/domain';
import { FOLDER_MIME_TYPE, type DriveClient } from '@ledgerline/google';
import type { Library } from '@ledgerline/library';
import type { SourceDriver } from '../driver/source-driver';
import { driveAudio, scannedDriveVersion } from './drive-audio';
import { driveFiles } from './drive-files';
import { DriveIdentities } from './drive-identities';
import { DriveReader } from './drive-reader';
import { driveRefOf } from './drive-walk';
import { pollDrive } from './poll-drive';

const CHECKSUM_STEP_BYTES = 1 << 20;

export const driveDriver: SourceDriver<DriveSource> = {
  check: async ({ google }, address) =>
    describeDriveFolder((await google.connect()).drive, parseDriveFolder(address) ?? { id: address }),

  reader: (library, source, _others, signal) => new DriveReader(library, source, signal),
  identities: (store, _sources, surveys) => Promise.resolve(new DriveIdentities(store, surveys)),
  fingerprint: checksumOf,
  filesPerTask: 48,

  poll: pollDrive,
  retrySeconds: (settings) => settings['drive.pollSeconds'],
  isPaused: ({ google }) => google.needsSignIn(),

  open: (library, _source, track, signal, patienceMs) => driveAudio(library, track, signal, patienceMs),
  scannedVersion: scannedDriveVersion,
  files: driveFiles,
  isAway: (_source, _place, { kind }) =>
    Promise.resolve(kind === 'unavailable' || kind === 'unauthenticated'),

  writablePath: () =>
    Promise.reject(conflict('Files on Drive are read-only. The edits stay in the library.')),
  trash: (library, _source, place) => setTrashedOnDrive(library, place, true).then(() => undefined),
  async restore(library, _source, { place, status, trashed }) {
    // Drive knows a file by its id, whoever trashed it.
    const isTrashed = status === 'missing' && (!!trashed || (await isTrashedOnDrive(library, place)));
    if (isTrashed) await setTrashedOnDrive(library, place, false);
    return isTrashed;
  },
};

export function driveSource(folderId: string, name: string, resourceKey?: string): DriveSource {
  return {
    id: driveSourceId(folderId),
    kind: 'drive',
    name: cleanText(name) ?? folderId,
    folderId,
    resourceKey,
  };
}

async function checksumOf(bytes: ByteSource): Promise<string> {
  const hash = createHash('md5');
  for (let position = 0; position < bytes.size; position += CHECKSUM_STEP_BYTES)
    hash.update(await bytes.read(position, CHECKSUM_STEP_BYTES));
  return hash.digest('hex');
}

/** The source that a Drive folder, or a shortcut to one, would be. */
async function describeDriveFolder(drive: DriveClient, ref: DriveRef): Promise<DriveSource> {
  const named = await drive.getFile(ref);
  const shortcut = named?.shortcutDetails;
  const target = shortcut ? { id: shortcut.targetId, resourceKey: shortcut.targetResourceKey } : ref;
  const folder = shortcut ? await drive.getFile(target) : named;
  if (!folder) {
    throw notFound(
      `The Drive folder ${ref.id} was not found. Check the link, and that the folder is shared with the account that Ledgerline uses.`,
    );
  }
  if (folder.mimeType !== FOLDER_MIME_TYPE) {
    throw invalid(`"${folder.name}" on Drive is a file, not a folder. Give the folder that holds the music.`);
  }
  if (folder.trashed) throw invalid(`The Drive folder "${folder.name}" is in the trash. Restore it first.`);
  return driveSource(folder.id, folder.name, target.resourceKey ?? folder.resourceKey);
}

async function setTrashedOnDrive({ google }: Library, place: FilePlace, trashed: boolean): Promise<void> {
  const { drive } = await google.connect();
  const file = await drive.setTrashed(driveRefOf(place), trashed);
  if (file.trashed && !trashed) {
    throw conflict("Its folder is in Drive's trash too. Restore the folder in Drive.");
  }
}

async function isTrashedOnDrive({ google }: Library, place: FilePlace): Promise<boolean> {
  const { drive } = await google.connect();
  return (await drive.getFile(driveRefOf(place)))?.trashed === true;
}
