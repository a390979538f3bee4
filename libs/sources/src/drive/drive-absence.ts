import { CONFIRM_REMOVAL, drivePath, isHiddenName, messageOf } from '@ledgerline/domain';
import type { Absence, KnownFile, Scope } from '@ledgerline/domain';
import type { DriveClient, DriveFile } from '@ledgerline/google';
import pLimit from 'p-limit';
import { driveRefOf, isDriveAudio } from './drive-walk';

const REQUESTS_AT_ONCE = 8;
const DEEPEST_FOLDER = 100;

export interface DriveAbsenceOptions {
  drive: DriveClient;
  scope: Scope;
  /** The path of each folder of the source, by its id. */
  folderPaths: ReadonlyMap<string, string>;
  /** The source shows nothing at all, so a file that Drive does not find may only be out of reach. */
  looksEmpty: boolean;
  signal: AbortSignal;
}

type Verdict = 'gone' | 'elsewhere' | { heldBecause: string };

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
    if (parentId === undefined || isHiddenName(file.name) || depth > DEEPEST_FOLDER) return null;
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
    if (path === null) return 'gone';
    return scope.covers(path)
      ? { heldBecause: `Drive left ${path} out of its listing. Scan again later` }
      : 'elsewhere';
  }

  const absence: Absence = { gone: [], held: [], reason: null };
  await pLimit(REQUESTS_AT_ONCE).map(unlisted, async (known) => {
    const verdict = await judge(known).catch((error: unknown) => ({
      heldBecause: (failure ??= messageOf(error)),
    }));
    if (verdict === 'gone') absence.gone.push(known);
    else if (verdict !== 'elsewhere') {
      absence.held.push(known);
      absence.reason ??= verdict.heldBecause;
    }
  });
  signal.throwIfAborted();
  return absence;
}
