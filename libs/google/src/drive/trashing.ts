import type { DriveRef } from '@ledgerline/domain';
import { GoogleError, isGoogleFault } from '../google-error';
import { bodyOf } from '../transport/exchange';
import { COSTS } from './drive-calls';
import type { CallDrive } from './drive-calls';
import { driveFile, FILE_FIELDS } from './drive-file';
import type { DriveFile } from './drive-file';

const SCOPE_REASONS = ['ACCESS_TOKEN_SCOPE_INSUFFICIENT', 'insufficientPermissions'];

export class Trashing {
  constructor(private readonly call: CallDrive) {}

  /** Safe to repeat, so it is retried like a read. A file in a trashed folder stays `trashed`. */
  async setTrashed(ref: DriveRef, trashed: boolean, signal?: AbortSignal): Promise<DriveFile> {
    const request = {
      fileId: ref.id,
      fields: FILE_FIELDS,
      supportsAllDrives: true,
      requestBody: { trashed },
    };
    try {
      return await this.call({
        subject: `the file ${ref.id}`,
        cost: COSTS.edit,
        refs: [ref],
        signal,
        send: (api, options) => api.files.update(request, options),
        read: bodyOf(driveFile),
      });
    } catch (error) {
      if (!isGoogleFault(error, 'setup') || !SCOPE_REASONS.includes(error.reason ?? '')) throw error;
      throw new GoogleError(
        'setup',
        `The Google sign-in may only read Drive. Run "ledgerline google login --allow-trash" as the file's owner, with LEDGERLINE_GOOGLE_CREDENTIALS unset.`,
        { status: error.status, reason: error.reason },
      );
    }
  }
}
