import { cleanText, driveSourceId, LedgerlineError } from '@ledgerline/domain';
import type { DriveRef, DriveSource } from '@ledgerline/domain';
import { FOLDER_MIME_TYPE } from '@ledgerline/google';
import type { DriveClient } from '@ledgerline/google';

export function driveSource(folderId: string, name: string, resourceKey?: string): DriveSource {
  return {
    id: driveSourceId(folderId),
    kind: 'drive',
    name: cleanText(name) ?? folderId,
    folderId,
    resourceKey,
  };
}

/** The source that a Drive folder, or a shortcut to one, would be. */
export async function describeDriveFolder(drive: DriveClient, ref: DriveRef): Promise<DriveSource> {
  const named = await drive.getFile(ref);
  const shortcut = named?.shortcutDetails;
  const target = shortcut ? { id: shortcut.targetId, resourceKey: shortcut.targetResourceKey } : ref;
  const folder = shortcut ? await drive.getFile(target) : named;
  if (!folder) {
    throw new LedgerlineError(
      'not-found',
      `The Drive folder ${ref.id} was not found. Check the link, and that the folder is shared with the account that Ledgerline uses.`,
    );
  }
  if (folder.mimeType !== FOLDER_MIME_TYPE) {
    throw new LedgerlineError(
      'invalid',
      `"${folder.name}" on Drive is a file, not a folder. Give the folder that holds the music.`,
    );
  }
  if (folder.trashed)
    throw new LedgerlineError(
      'invalid',
      `The Drive folder "${folder.name}" is in the trash. Restore it first.`,
    );
  return driveSource(folder.id, folder.name, target.resourceKey ?? folder.resourceKey);
}
