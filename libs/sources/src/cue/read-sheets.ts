import {
  checkCueSheetSize,
  cleanText,
  derivedId,
  fileKey,
  foldersOfSheet,
  isWithinAny,
  type CueFile,
  type ListedFile,
} from '@ledgerline/domain';
import { locationOf } from '@ledgerline/library';
import { describeFileError, readCueSheet } from '@ledgerline/media';
import {
  deleteProblems,
  loadCueFiles,
  loadCueSheets,
  saveCueSheet,
  saveProblems,
  type KnownSheet,
  type Store,
  type Transaction,
} from '@ledgerline/store';
import pLimit from 'p-limit';
import type { Survey } from '../driver/source-reader';

/** Starts the id of a problem with a CUE sheet, which lasts until the sheet or its audio changes. */
export const CUE_PROBLEM_PREFIX = 'cue:';
const READS_AT_ONCE = 8;

export interface SheetReading {
  store: Store;
  signal: AbortSignal;
  reread: boolean;
  onProblem?: (location: string, message: string) => void;
}

export interface Sheets {
  current: KnownSheet[];
  /** As they were, those that are read anew or gone. */
  outdated: KnownSheet[];
  goneIds: string[];
}

/** Reads the CUE sheets that are new or changed, and finds those that are gone. */
export async function readSheets(surveys: readonly Survey[], reading: SheetReading): Promise<Sheets> {
  const known = new Map((await loadCueSheets(reading.store)).map((sheet) => [sheet.id, sheet]));
  const outdated: KnownSheet[] = [];
  const goneIds: string[] = [];
  for (const survey of surveys) {
    const { source, scope, gaps, cueSheets, provesAbsence } = survey;
    const listed = new Map(cueSheets.map((file) => [derivedId(source.id, fileKey(file.place)), file]));
    const gapPaths = new Set(gaps.map((gap) => gap.path));
    for (const sheet of provesAbsence ? known.values() : []) {
      if (sheet.sourceId !== source.id || listed.has(sheet.id)) continue;
      if (!scope.covers(sheet.path) || isWithinAny(sheet.path, gapPaths)) continue;
      known.delete(sheet.id);
      outdated.push(sheet);
      goneIds.push(sheet.id);
    }
    await pLimit(READS_AT_ONCE).map(listed, async ([id, file]) => {
      const earlier = known.get(id);
      if (!reading.reread && earlier?.stamp === file.stamp && earlier.path === file.place.path) return;
      if (earlier) outdated.push(earlier);
      known.set(id, await readSheet(survey, id, file, reading));
    });
  }
  return { current: [...known.values()], outdated, goneIds: goneIds.filter((id) => !known.has(id)) };
}

/** A sheet that cannot be read keeps its tracks. One that could not be fetched gets no stamp, and is tried again. */
async function readSheet(
  { source, reader }: Survey,
  id: string,
  file: ListedFile,
  { store, signal, onProblem }: SheetReading,
): Promise<KnownSheet> {
  const { path } = file.place;
  let stamp = file.stamp;
  let files: readonly CueFile[];
  let message: string | null;
  try {
    checkCueSheetSize(file.size);
    stamp = '';
    const bytes = file.size > 0 ? await reader.readBytes(file) : Buffer.alloc(0);
    stamp = file.stamp;
    const sheet = readCueSheet(bytes);
    files = sheet.files;
    message = sheet.faults.join('; ') || null;
  } catch (error) {
    signal.throwIfAborted();
    files = (await loadCueFiles(store, [id]))[0]?.files ?? [];
    message = describeFileError(error);
  }
  const sheet = {
    id,
    sourceId: source.id,
    path,
    stamp,
    folders: foldersOfSheet({ path, files }),
    isPending: true,
  };
  await store.write(async (tx) => {
    await saveCueSheet(tx, sheet, files);
    await setSheetProblem(tx, id, message === null ? undefined : { sourceId: source.id, path, message });
  });
  if (message !== null) onProblem?.(locationOf(source, path), message);
  return sheet;
}

export function setSheetProblem(
  tx: Transaction,
  key: string,
  problem?: { sourceId: string; path: string; message: string },
): Promise<void> {
  const id = CUE_PROBLEM_PREFIX + key;
  return problem
    ? saveProblems(tx, [{ ...problem, id, message: cleanText(problem.message) ?? '', stamp: null }])
    : deleteProblems(tx, [id]);
}
