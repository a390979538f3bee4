import { Changes } from './changes';
import { Downloads } from './downloads';
import type { CallDrive } from './drive-calls';
import { Listings } from './listing';
import { Trashing } from './trashing';

type Methods<T> = { [Name in keyof T]: T[Name] };

export type DriveClient = Methods<Listings> & Methods<Downloads> & Methods<Changes> & Methods<Trashing>;

export function createDriveClient(call: CallDrive): DriveClient {
  const [listings, downloads, changes] = [new Listings(call), new Downloads(call), new Changes(call)];
  const trashing = new Trashing(call);
  return {
    getFile: listings.getFile.bind(listings),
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
  };
}
