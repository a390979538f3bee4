import { derivedId, groupBy, type Origin, type Source } from '@ledgerline/domain';
import { locationOf } from '@ledgerline/library';
import {
  hasTrackEventsAfter,
  lastPosition,
  loadProblems,
  readValue,
  settleCueSheets,
  writeValue,
} from '@ledgerline/store';
import type { Survey } from '../driver/source-reader';
import { CUE_PROBLEM_PREFIX, readSheets, setSheetProblem, type SheetReading } from './read-sheets';
import { recordParts, type PartChange } from './record-parts';
import { SheetFolders } from './sheet-folders';

/** The position of the log up to which every file is divided as its sheet says. */
const POSITION_KEY = 'scan.dividedUpTo';

export interface SheetFollowing extends SheetReading {
  origin: Origin;
  sources: readonly Source[];
  /** Called after each file. */
  onParts: (parts: readonly PartChange[]) => Promise<void>;
  /** Marks them missing, unless other files continue them. */
  onLost: (partIds: readonly string[]) => Promise<void>;
}

/**
 * Divides files as their CUE sheets say, once a scan has recorded the files. It goes by the log, so it also takes up
 * what a scan that was cut short, a merge or an edit has left.
 */
export async function followCueSheets(surveys: readonly Survey[], following: SheetFollowing): Promise<void> {
  const { store, origin, signal, sources } = following;
  const { current, outdated, goneIds } = await readSheets(surveys, following);
  const changedSheets = [...outdated, ...current.filter(({ isPending }) => isPending)];
  const [since, position] = [(await readValue<number>(store, POSITION_KEY)) ?? 0, await lastPosition(store)];
  const haveTracksChanged = await hasTrackEventsAfter(store, since);
  if (changedSheets.length === 0 && !haveTracksChanged) return;

  const folders = new SheetFolders(store, current);
  const affected = await folders.affected(changedSheets, haveTracksChanged ? since : null);
  const lostIds: string[] = [];
  for (const [sourceId, places] of groupBy(affected, (place) => place.sourceId)) {
    const source = sources.find(({ id }) => id === sourceId);
    const problems = new Map((await loadProblems(store, sourceId)).map(({ id, message }) => [id, message]));
    for (const place of source ? places : []) {
      signal.throwIfAborted();
      const { files, tracksOf, faults } = await folders.read(place);
      for (const file of files) {
        const division = await recordParts(store, origin, file, tracksOf.get(file.id));
        lostIds.push(...division.lostIds);
        await following.onParts(division.parts);
      }
      const [key, [fault]] = [derivedId('folder', sourceId, place.folder), faults];
      if (problems.get(CUE_PROBLEM_PREFIX + key) === fault?.message) continue;
      await store.write((tx) => setSheetProblem(tx, key, fault && { sourceId, ...fault }));
      if (fault) following.onProblem?.(locationOf(source, fault.path), fault.message);
    }
  }
  if (affected.length > 0) await following.onLost(lostIds);
  await store.write(async (tx) => {
    for (const id of goneIds) await setSheetProblem(tx, id);
    await settleCueSheets(tx, goneIds);
    await writeValue(tx, POSITION_KEY, position);
  });
}
