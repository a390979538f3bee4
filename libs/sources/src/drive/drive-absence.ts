import { CONFIRM_REMOVAL, drivePath, isClutter, isWithinAny, messageOf } from '@ledgerline/domain';
import type { Absence, KnownFile, Scope } from '@ledgerline/domain';
import type { DriveClient, DriveFile } from '@ledgerline/google';
import pLimit from 'p-limit';
import { isDriveAudio } from './drive-kinds';
import { driveRefOf } from './drive-walk';

const REQUESTS_AT_ONCE = 8;
const DEEPEST_FOLDER = 100;

export interface DriveAbsenceOptions {
  drive: DriveClient;
  scope: Scope;
  /** The path of each folder of the source, by its id. */
  folderPaths: ReadonlyMap<string, string>;
  /** The source shows nothing at all, so a file that Drive does not find may only be out of reach. */
  looksEmpty: boolean;
  /** The skipped files and folders that any of these paths is, or lies in. */
  skippedAmong: (paths: readonly string[]) => Promise<ReadonlySet<string>>;
  signal: AbortSignal;
}

type Verdict = 'gone' | { foundAt: string } | { heldBecause: string };

/** Drive's listings can lag or leave files out, so each unlisted file is asked for by its id. */
export async function confirmOnDrive(
  unlisted: readonly KnownFile[],
  options: DriveAbsenceOptions,
): Promise<Absence> {
  const { drive, scope, folderPaths, looksEmpty, signal } = options;
  const folders = new Map<string, Promise<DriveFile | null>>();
  let failure: string | undefined;

  /** Where a file lies in the source now, or null if it does not. */
  async function pathOf(file: DriveFile, depth = 0): Promise<string | null> {
    const [parentId] = file.parents;
    if (parentId === undefined || isClutter(file.name) || depth > DEEPEST_FOLDER) return null;
    const known = folderPaths.get(parentId);
    if (known !== undefined) return drivePath(known, file.name);
    if (!folders.has(parentId)) folders.set(parentId, drive.getFile({ id: parentId }, signal));
    const parent = await folders.get(parentId);
    const above = parent ? await pathOf(parent, depth + 1) : null;
    return above === null ? null : drivePath(above, file.name);
  }

  async function judge({ place }: KnownFile): Promise<Verdict> {
    if (failure !== undefined) return { heldBecause: failure };
    const file = await drive.getFile(driveRefOf(place), signal);
    if (!file)
      return looksEmpty
        ? { heldBecause: `it is suddenly empty, and may be no longer shared. ${CONFIRM_REMOVAL}` }
        : 'gone';
    const path = file.trashed || !isDriveAudio(file) ? null : await pathOf(file);
    return path === null ? 'gone' : { foundAt: path };
  }

  const absence: Absence = { gone: [], held: [], reason: null };
  const hold = (known: KnownFile, reason: string): void => {
    absence.held.push(known);
    absence.reason ??= reason;
  };
  const found = new Map<KnownFile, string>();
  await pLimit(REQUESTS_AT_ONCE).map(unlisted, async (known) => {
    const verdict = await judge(known).catch((error: unknown) => ({
      heldBecause: (failure ??= messageOf(error)),
    }));
    if (verdict === 'gone') absence.gone.push(known);
    else if ('foundAt' in verdict) found.set(known, verdict.foundAt);
    else hold(known, verdict.heldBecause);
  });
  const skipped = await options.skippedAmong([...found.values()]).catch(messageOf);
  for (const [known, path] of found) {
    if (typeof skipped === 'string') hold(known, skipped);
    else if (isWithinAny(path, skipped)) absence.gone.push(known);
    else if (scope.covers(path)) hold(known, `Drive left ${path} out of its listing. Scan again later`);
  }
  signal.throwIfAborted();
  return absence;
}
