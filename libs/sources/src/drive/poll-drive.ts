import {
  drivePath,
  folderOf,
  groupBy,
  isIgnoreMarker,
  mergeTargets,
  messageWithHint,
  nameOf,
} from '@ledgerline/domain';
import type { ScanTarget } from '@ledgerline/domain';
import { hasReason, isGoogleFault, type DriveChange, type DriveClient } from '@ledgerline/google';
import type { Library } from '@ledgerline/library';
import { IgnoreRules } from '@ledgerline/media';
import type { JobQueue } from '@ledgerline/queue';
import {
  driveItemsById,
  drivesInUse,
  driveTrackIds,
  joinWaitingScan,
  knownFilesById,
  loadSources,
} from '@ledgerline/store';
import type { Database, Store } from '@ledgerline/store';
import { wakeScanner, withoutStopped, withScanLease } from '../driver/scan-queue';
import { keepChannelsOpen, readCursor, saveCursor, type Feed } from './drive-feeds';
import { isAnyDriveAudio, isDrivePlaylist, leadsToFolder } from './drive-kinds';
import { stopsAllWork } from './drive-walk';

/** Turns Drive's changes into scans of just the files and folders concerned. Idle, it is one request a feed. */
export async function pollDrive(library: Library, queue: JobQueue, signal: AbortSignal): Promise<void> {
  const { store, log } = library;
  const feeds = groupBy(await drivesInUse(store), (use) => use.sharedDrive);
  if (feeds.size === 0 || (await library.google.needsSignIn())) return;
  const { drive } = await library.google.connect();

  const sharedDrives = [...feeds.keys()].filter((feed) => feed !== null);
  // Which changes matter is told from what scans have found, so a scan under way must finish first.
  await withScanLease(store, { signal }, async (leased) => {
    for (const feed of [...sharedDrives, null]) {
      const uses = feeds.get(feed);
      if (!uses) continue;
      const everything = await withoutStopped(
        store,
        uses.map(({ sourceId }) => ({ sourceId, paths: [''] })),
      );
      try {
        if (await pollFeed(store, drive, feed, everything, leased)) await wakeScanner(queue);
      } catch (error) {
        // A shared drive's feed is for its members. Of a folder in it, only the account's own feed can tell.
        if (feed !== null && hasReason(error, 'notInSharedDrive')) {
          feeds.set(null, [...(feeds.get(null) ?? []), ...uses]);
          feeds.delete(feed);
          continue;
        }
        if (stopsAllWork(error) || !isGoogleFault(error, 'not-found', 'forbidden')) throw error;
        log.debug(
          { feed },
          `A shared drive's changes are out of reach, and are left to the full scan: ${messageWithHint(error)}`,
        );
      }
    }
  });
  await keepChannelsOpen(library, drive, [...feeds.keys()], signal);
}

/** The cursor moves in the transaction that stores the scan which covers its changes. */
async function pollFeed(
  store: Store,
  drive: DriveClient,
  feed: Feed,
  everything: ScanTarget[],
  signal: AbortSignal,
): Promise<boolean> {
  const cursor = await readCursor(store, feed);
  const polled =
    cursor === null
      ? null
      : await drive.listChanges(cursor, feed ?? undefined, signal).catch((error: unknown) => {
          if (isGoogleFault(error, 'cursor-refused', 'not-found')) return null;
          throw error;
        });
  const next = polled?.newStartPageToken ?? (await drive.getStartPageToken(feed ?? undefined, signal));
  const targets = polled ? await targetsOf(store, polled.changes) : everything;
  if (next === cursor && targets.length === 0) return false;
  await store.write(async (tx) => {
    if (targets.length > 0) await joinWaitingScan(tx, { actor: 'scanner', targets });
    await saveCursor(tx, feed, next);
  });
  return targets.length > 0;
}

/** Where each changed item was, and where it is now, as far as either lies in a source. */
async function targetsOf(db: Database, changes: readonly DriveChange[]): Promise<ScanTarget[]> {
  if (changes.length === 0) return [];
  const ids = changes.map((change) => change.fileId);
  const files = changes
    .flatMap((change) => change.file ?? [])
    .filter(
      (file) =>
        isAnyDriveAudio(file) ||
        isDrivePlaylist(file) ||
        isIgnoreMarker(file.name) ||
        leadsToFolder(file) ||
        file.shortcutDetails,
    );
  const parents = groupBy(
    await driveItemsById(
      db,
      files.flatMap((file) => file.parents),
    ),
    (item) => item.driveId,
  );
  const rules = new Map((await loadSources(db)).map(({ id, ignore }) => [id, IgnoreRules.of(ignore)]));
  const places = [
    ...(await driveItemsById(db, ids)),
    ...(await knownFilesById(db, ids.map(await driveTrackIds(db, ids)))).map((known) => known.place),
    ...files.flatMap((file) =>
      file.parents
        .flatMap((id) => parents.get(id) ?? [])
        .map(({ sourceId, path }) => ({ sourceId, path: drivePath(path, file.name) }))
        // What ignore files say is left to the scan, which reads those on its way.
        .filter(
          ({ sourceId, path }) =>
            isIgnoreMarker(file.name) || !rules.get(sourceId)?.skipsByName(path, leadsToFolder(file)),
        ),
    ),
  ];
  return mergeTargets(
    places.map(({ sourceId, path }) => ({
      sourceId,
      paths: [isIgnoreMarker(nameOf(path)) ? folderOf(path) : path],
    })),
  );
}
