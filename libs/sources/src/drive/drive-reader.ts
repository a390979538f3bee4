import {
  hintOf,
  LedgerlineError,
  messageOf,
  Outage,
  proveAbsence,
  sameData,
  SCAN_PAUSED,
  Scope,
} from '@ledgerline/domain';
import type {
  Absence,
  ByteSource,
  DriveSource,
  FileContent,
  KnownFile,
  ListedFile,
  Listing,
} from '@ledgerline/domain';
import { hasReason, isGoogleFault, type DriveClient } from '@ledgerline/google';
import type { Library } from '@ledgerline/library';
import { bufferedSource, readFileFacts } from '@ledgerline/media';
import { driveItemsOfSource, updateDriveItems, type DriveItem } from '@ledgerline/store';
import { SourceOffline, type SourceReader } from '../driver/source-reader';
import { confirmOnDrive } from './drive-absence';
import { startCursor } from './drive-feeds';
import { driveRefOf, DriveWalk, stopsAllWork } from './drive-walk';

/** After this many downloads in a row fail on the connection or the quota, the rest would too. */
const MOST_FAILURES_IN_A_ROW = 16;

export class DriveReader implements SourceReader {
  readonly concurrency = 8;
  private drive: Promise<DriveClient> | undefined;
  private entries: DriveItem[] = [];
  private rootIsEmpty = false;
  private failuresInARow = 0;
  private overQuotaInARow = 0;

  constructor(
    private readonly library: Library,
    private readonly source: DriveSource,
    private readonly signal: AbortSignal,
  ) {}

  async list(scope: Scope): Promise<Listing> {
    const earlier = await driveItemsOfSource(this.library.store, this.source.id);
    const outside = earlier.filter((item) => !scope.covers(item.path));
    const walk = await this.walk(scope, outside).catch((error: unknown) => {
      throw error instanceof LedgerlineError && !(error instanceof Outage)
        ? new SourceOffline(error.message, error.hint)
        : error;
    });
    this.rootIsEmpty = walk.rootIsEmpty;

    const kept = walk.gaps.some((gap) => gap.failed) ? earlier : outside;
    this.entries = [...kept.filter((item) => !walk.entries.has(item.driveId)), ...walk.entries.values()];
    await this.saveItems(earlier);
    return walk;
  }

  async read({ place, size, stamp }: ListedFile): Promise<FileContent> {
    const drive = await this.connect();
    const ref = driveRefOf(place);
    const file: ByteSource = {
      size,
      read: (position, length) => drive.readRange(ref, position, length, this.signal),
    };
    try {
      const facts = await readFileFacts(bufferedSource(file, 'network'), place.path);
      this.failuresInARow = this.overQuotaInARow = 0;
      return { size, fingerprint: stamp, ...facts };
    } catch (error) {
      if (hasReason(error, 'downloadQuota') && ++this.overQuotaInARow >= MOST_FAILURES_IN_A_ROW)
        throw new SourceOffline(`Drive's download quota is used up, which can last a day. ${SCAN_PAUSED}`);
      if (hasReason(error, 'automatedQueries')) throw new SourceOffline(`${messageOf(error)} ${SCAN_PAUSED}`);
      if (isGoogleFault(error, 'unavailable', 'bad-response')) this.failuresInARow++;
      throw stopsAllWork(error) || this.failuresInARow >= MOST_FAILURES_IN_A_ROW
        ? new SourceOffline(messageOf(error), hintOf(error))
        : error;
    }
  }

  async readBytes({ place, size }: ListedFile): Promise<Uint8Array> {
    const ref = driveRefOf(place);
    return (await this.connect()).readRange(ref, 0, size, this.signal);
  }

  async proveGone(
    unlisted: readonly KnownFile[],
    listing: Listing,
    scope: Scope,
    confirmed: boolean,
  ): Promise<Absence> {
    // A file may have moved into the folder that failed, so a partial listing proves nothing at all.
    const failed = listing.gaps.find((gap) => gap.failed);
    if (failed) return { gone: [], held: [...unlisted], reason: `${failed.path}: ${failed.message}` };

    const listed = proveAbsence(unlisted, listing, confirmed);
    const looksEmpty = !confirmed && (this.rootIsEmpty || (scope.isWhole && listing.files.length === 0));
    const folderPaths = new Map(this.entries.map((item) => [item.driveId, item.path]));
    const asked = await confirmOnDrive(listed.gone, {
      drive: await this.connect(),
      scope,
      folderPaths,
      looksEmpty,
      skippedAmong: async (paths) => {
        const outside = paths.filter((path) => !scope.covers(path));
        const further = outside.length > 0 ? (await this.walk(new Scope(outside), [])).skipped : [];
        return new Set([...listing.skipped, ...further].map(({ path }) => path));
      },
      signal: this.signal,
    });
    if (looksEmpty && asked.reason !== null) throw new SourceOffline(asked.reason);
    return { gone: asked.gone, held: [...listed.held, ...asked.held], reason: listed.reason ?? asked.reason };
  }

  private async walk(scope: Scope, outside: readonly DriveItem[]): Promise<DriveWalk> {
    const { id: sourceId, folderId, resourceKey, ignore } = this.source;
    const drive = await this.connect();
    const root = await drive.getFile({ id: folderId, resourceKey }, this.signal);
    if (!root)
      throw new SourceOffline('its Drive folder is deleted or no longer shared. Share it again, and scan');
    if (root.trashed) throw new SourceOffline('its Drive folder is in the trash. Restore it, and scan');

    const entered = new Set<string | null>();
    const enterDrive = async (sharedDrive: string | null): Promise<void> => {
      if (entered.has(sharedDrive) || !scope.isWhole) return;
      entered.add(sharedDrive);
      // Without a cursor the first poll asks for another full scan, so failing to get one loses nothing.
      await startCursor(this.library.store, drive, sharedDrive, this.signal).catch((error: unknown) => {
        if (stopsAllWork(error)) throw error;
      });
    };
    const reachedElsewhere = new Set(
      outside.flatMap(({ driveId, path }) => (scope.touches(path) ? [] : [driveId])),
    );
    const walk = new DriveWalk({
      drive,
      sourceId,
      scope,
      ignore,
      reachedElsewhere,
      enterDrive,
      signal: this.signal,
    });
    return walk.run({ ...root, resourceKey: resourceKey ?? root.resourceKey });
  }

  private async saveItems(earlier: readonly DriveItem[]): Promise<void> {
    const before = new Map(earlier.map((item) => [item.driveId, item]));
    const changed = this.entries.filter((item) => !sameData(item, before.get(item.driveId)));
    for (const item of this.entries) before.delete(item.driveId);
    if (changed.length + before.size === 0) return;
    await this.library.store.write((tx) => updateDriveItems(tx, this.source.id, changed, [...before.keys()]));
  }

  private connect(): Promise<DriveClient> {
    return (this.drive ??= this.library.google.connect().then((google) => google.drive));
  }
}
