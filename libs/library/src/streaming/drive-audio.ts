import { derivedId, LedgerlineError } from '@ledgerline/domain';
import type { FilePlace } from '@ledgerline/domain';
import { isGoogleFault } from '@ledgerline/google';
import type { Library } from '../library';
import type { TrackAudio } from './track-audio';

/** Asks Drive for the file's size first, since the one from the last scan would cut a retagged file short. */
export async function driveAudio(
  library: Library,
  place: FilePlace,
  signal: AbortSignal,
): Promise<TrackAudio> {
  const name = JSON.stringify(place.path);
  const gone = (): LedgerlineError =>
    new LedgerlineError(
      'not-found',
      `The file ${name} is deleted, in Drive's trash or no longer shared. Restore it, or scan again.`,
    );
  const explain = (error: unknown): never => {
    if (isGoogleFault(error, 'not-found')) throw gone();
    // Drive denying Ledgerline is not the listener lacking a right.
    throw isGoogleFault(error, 'forbidden', 'bad-request')
      ? new LedgerlineError('unavailable', error.message)
      : error;
  };
  if (place.driveId === undefined) throw gone();
  const ref = { id: place.driveId, resourceKey: place.resourceKey };
  const { drive } = await library.google.connect();
  const file = await drive.getFile(ref, signal).catch(explain);
  if (!file || file.trashed || file.size === undefined) throw gone();
  const { size, md5Checksum, modifiedTime } = file;
  return {
    size,
    version: derivedId(`${size} ${md5Checksum ?? modifiedTime}`),
    modifiedAt: modifiedTime === undefined ? null : new Date(modifiedTime),
    read: async (range, readSignal) => {
      const stream = await drive.openStream(ref, range, readSignal).catch(explain);
      if ((stream.fileSize ?? size) === size) return stream;
      stream.destroy();
      throw new LedgerlineError('unavailable', `The file ${name} has just changed on Drive. Try again.`);
    },
  };
}
