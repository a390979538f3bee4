import type { DriveRef } from '@ledgerline/domain';
import { GoogleError, hasReason, lacksScope } from '../google-error';
import { bodyOf } from '../transport/exchange';
import { Changes } from './changes';
import { Downloads } from './downloads';
import { COSTS, driveFile, FILE_FIELDS, type CallDrive, type DriveFile } from './drive-calls';
import { Listings } from './listing';
import { Sharing } from './sharing';

type Methods<T> = { [Name in keyof T]: T[Name] };

export type DriveClient = Methods<Listings> &
  Methods<Downloads> &
  Methods<Changes> &
  Methods<Trashing> &
  Methods<Sharing>;

export function createDriveClient(call: CallDrive, callToShare: CallDrive): DriveClient {
  const [listings, downloads, changes] = [new Listings(call), new Downloads(call), new Changes(call)];
  const [trashing, sharing] = [new Trashing(call), new Sharing(callToShare)];
  return {
    getFile: listings.getFile.bind(listings),
    getEditedFile: listings.getEditedFile.bind(listings),
    listChildren: listings.listChildren.bind(listings),
    listChildrenOfMany: listings.listChildrenOfMany.bind(listings),
    findSpreadsheets: listings.findSpreadsheets.bind(listings),
    readRange: downloads.readRange.bind(downloads),
    openStream: downloads.openStream.bind(downloads),
    getStartPageToken: changes.getStartPageToken.bind(changes),
    listChanges: changes.listChanges.bind(changes),
    watchChanges: changes.watchChanges.bind(changes),
    stopChannel: changes.stopChannel.bind(changes),
    setTrashed: trashing.setTrashed.bind(trashing),
    listPermissions: sharing.listPermissions.bind(sharing),
    addEditor: sharing.addEditor.bind(sharing),
    removePermission: sharing.removePermission.bind(sharing),
  };
}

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
      if (!lacksScope(error) && !hasReason(error, 'notOwnFile')) throw error;
      throw new GoogleError(
        'setup',
        `The Google sign-in may only read Drive. Sign in again as the file's owner and allow trashing, with LEDGERLINE_GOOGLE_CREDENTIALS unset.`,
        { status: error.status, reason: error.reason, hint: 'Run "ledgerline google login --allow-trash".' },
      );
    }
  }
}
