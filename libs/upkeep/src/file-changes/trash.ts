import {
  actorOf,
  cleanText,
  codeOf,
  conflict,
  decideAbsence,
  hasNoFile,
  isPart,
  invalid,
  LedgerlineError,
  newBatch,
} from '@ledgerline/domain';
import type { Actor, Source, TrackEvent, TrackState } from '@ledgerline/domain';
import { changeTracks, forAdmins, merge, noSuchTrack, summariseTrack, undoBatch } from '@ledgerline/library';
import type { Library, TrackSummary } from '@ledgerline/library';
import { describeFileError, isInTrash } from '@ledgerline/media';
import { driverOf, withScanLease } from '@ledgerline/sources';
import { everTrashedTrackIds, loadSources, loadTracks, loadTrashedTracks } from '@ledgerline/store';
import type { Database, LeaseOptions } from '@ledgerline/store';
import { findDuplicates, loadUse, type TrackUse } from '../duplicates';
import { findReplacedFiles, newestFirst, type ReplacedFile } from './replaced-files';

export interface TrashedTrack extends TrackSummary {
  trashedAt: string;
  /** False when the trash no longer shows the file. Null for Drive, which is not asked. */
  restorable: boolean | null;
}

interface Subject {
  track: TrackState;
  source: Source;
}

export interface TrashOptions extends LeaseOptions {
  /** Also merges the track into its best duplicate, if it has one. */
  merge?: boolean;
}

/** `rated` and `listed` tell what is out of sight for as long as the track is missing. */
export interface TrashOutcome extends TrackSummary, TrackUse {
  /** The best other copy of the song, which a merge passes those to. */
  duplicateId: string | null;
  /** The batch of the merge, if one was made. */
  batch: string | null;
}

/** Moves a track's file to its source's trash. The track goes missing, and keeps all that it has. */
export const trashTrack = forAdmins(
  async (library, caller, trackId: string, options: TrashOptions = {}): Promise<TrashOutcome> => {
    const id = cleanText(trackId) ?? '';
    const use = (await loadUse(library.store, [id]))(id);
    const sets = options.merge || use.rated || use.listed ? await findDuplicates(library, caller) : [];
    const duplicateId = sets.find(({ ids }) => ids.includes(id))?.ids.find((other) => other !== id) ?? null;
    // Merging comes first, so that a merge that is refused leaves the file where it is.
    const batch =
      options.merge && duplicateId ? (await merge(library, caller, duplicateId, [id])).batch : null;
    try {
      const summary = await moveFile(library, actorOf(caller), trackId, options, (subject) =>
        discard(library, subject),
      );
      return { ...summary, ...(batch ? { rated: false, listed: false } : use), duplicateId, batch };
    } catch (error) {
      if (batch) await undoBatch(library, caller, batch);
      throw error;
    }
  },
);

async function discard(library: Library, { track, source }: Subject): Promise<TrackEvent[]> {
  const { place } = track;
  if (track.status === 'missing') {
    throw conflict(
      track.trashed ? 'It is in the trash already.' : 'It is missing, so there is no file to trash.',
      track.trashed || track.mergedInto ? undefined : '"ledgerline prune" forgets it.',
    );
  }
  if (isPart(track) || track.divided) {
    throw conflict(
      'A CUE sheet makes several tracks of this file, so it is not trashed from here. To be rid of them all, remove it from its folder.',
    );
  }
  const file = await driverOf(source).trash(library, source, place);
  return [
    { type: 'TrackTrashed', data: { path: place.path, ...(file && { file }) } },
    ...decideAbsence(track),
  ];
}

/** Of several files that one song has in the trash, the last that was trashed comes back first. */
export const restoreTrack = forAdmins(
  async (library, caller, trackId: string, options: LeaseOptions = {}): Promise<TrackSummary> => {
    const id = cleanText(trackId) ?? '';
    const holderId = await holderOfTrashedFile(library.store, trackId);
    const [holder] = (await loadTracks(library.store, [cleanText(holderId) ?? ''])).values();
    const { at, file } = holder?.trashed ?? {};
    const heldSince = file && !(await isInTrash(file)) ? undefined : at;
    for (const replaced of await findReplacedFiles(library.store, [id])) {
      if (heldSince !== undefined && heldSince >= replaced.trashedAt) break;
      const summary = await restoreReplaced(library, replaced, options);
      if (summary) return summary;
    }
    return moveFile(library, actorOf(caller), holderId, options, async ({ track, source }) => {
      if (!(await driverOf(source).restore(library, source, track)))
        throw conflict('It is not in the trash.', '"ledgerline trash list" shows what is.');
      return [{ type: 'TrackReturned', data: { path: track.place.path } }];
    });
  },
);

/** The song keeps the file that it has, so nothing is recorded: the next scan finds a copy. Null if it is back already. */
function restoreReplaced(
  library: Library,
  { track, source }: ReplacedFile,
  options: LeaseOptions,
): Promise<TrackSummary | null> {
  const summary = summariseTrack(track, [source]);
  // Without the mark, Drive is asked whether the file is still in its trash.
  const trashed = track.trashed?.file ? track.trashed : undefined;
  return withScanLease(library.store, options, async () => {
    const isRestored = await driverOf(source)
      .restore(library, source, { ...track, status: 'missing', trashed })
      .catch((error: unknown) => {
        throw explain(summary.location, error);
      });
    return isRestored ? summary : null;
  });
}

/** A song that went on with a copy's file has left its trashed one with that copy. */
async function holderOfTrashedFile(db: Database, trackId: string): Promise<string> {
  const [track] = (await loadTracks(db, [cleanText(trackId) ?? ''])).values();
  const copies = track?.status === 'present' ? await loadTracks(db, track.copies ?? []) : [];
  return [...copies.values()].find(({ trashed }) => trashed)?.id ?? trackId;
}

export const listTrash = forAdmins(async ({ store }): Promise<TrashedTrack[]> => {
  const sources = await loadSources(store);
  const entries: TrashedTrack[] = [];
  for (const track of await loadTrashedTracks(store)) {
    if (!track.trashed) continue;
    const { at, file } = track.trashed;
    entries.push({
      ...summariseTrack(track, sources),
      trashedAt: at,
      restorable: file ? await isInTrash(file) : null,
    });
  }
  for (const { track, trashedAt } of await findReplacedFiles(store, await everTrashedTrackIds(store)))
    entries.push({
      ...summariseTrack(track, sources),
      trashedAt,
      restorable: track.trashed?.file ? true : null,
    });
  return entries.sort(newestFirst);
});

/** The file moves before its events are recorded. After a crash between the two, a scan sets the status right. */
function moveFile(
  { store }: Library,
  actor: Actor,
  trackId: string,
  options: LeaseOptions,
  move: (subject: Subject) => Promise<TrackEvent[]>,
): Promise<TrackSummary> {
  return withScanLease(store, options, async () => {
    const [track] = (await loadTracks(store, [cleanText(trackId) ?? ''])).values();
    if (!track) throw noSuchTrack(trackId);
    if (hasNoFile(track))
      throw conflict(`That track is merged into ${track.mergedInto}, and has no file of its own.`);
    const sources = await loadSources(store);
    const summary = summariseTrack(track, sources);
    const source = sources.find(({ id }) => id === track.place.sourceId);
    if (!source) throw invalid(`${summary.location} is not a file in a source. Only those go to the trash.`);

    const events = await move({ track, source }).catch((error: unknown) => {
      throw explain(summary.location, error);
    });
    await store.write((tx) => changeTracks(tx, newBatch(actor), [track.id], (now) => (now ? events : [])));
    return summary;
  });
}

function explain(location: string, error: unknown): unknown {
  if (error instanceof LedgerlineError)
    return new LedgerlineError(error.kind, `${location}: ${error.message}`, error.hint);
  if (codeOf(error) === null) return error;
  return new LedgerlineError(
    codeOf(error) === 'ENOENT' ? 'not-found' : 'unavailable',
    `${location} cannot be moved: ${describeFileError(error)}. Check its disk and its folder's permissions, or scan again.`,
  );
}
