import { isCueSheetName, isPlaylistFileName } from '@ledgerline/domain';
import { FOLDER_MIME_TYPE, type DriveFile } from '@ledgerline/google';
import { isAnyAudioName, isAudioFileName } from '@ledgerline/media';

export const GOOGLE_TYPES = 'application/vnd.google-apps.';

type Named = Pick<DriveFile, 'mimeType' | 'name'>;

/** Uploaders set any MIME type, so once Google's own types are set aside, the name decides. */
export function isDriveAudio({ mimeType, name }: Named): boolean {
  return !mimeType.startsWith(GOOGLE_TYPES) && isAudioFileName(name.trim());
}

/** Also audio that cannot be read. */
export function isAnyDriveAudio({ mimeType, name }: Named): boolean {
  return !mimeType.startsWith(GOOGLE_TYPES) && isAnyAudioName(name.trim());
}

/** A CUE sheet is listed as one. */
export function isDrivePlaylist({ mimeType, name }: Named): boolean {
  return (
    !mimeType.startsWith(GOOGLE_TYPES) && (isPlaylistFileName(name.trim()) || isCueSheetName(name.trim()))
  );
}

export function leadsToFolder({ mimeType, shortcutDetails }: DriveFile): boolean {
  return (shortcutDetails?.targetMimeType ?? mimeType) === FOLDER_MIME_TYPE;
}
