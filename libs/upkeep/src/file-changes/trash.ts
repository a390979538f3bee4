import {
  actorOf,
  cleanText,
  codeOf,
  conflict,
  decideAbsence,
  invalid,
  LedgerlineError,
  newBatch,
} from '@ledgerline/domain';
import type { Actor, Source, TrackEvent, TrackState } from '@ledgerline/domain';
import { changeTracks, forAdmins, noSuchTrack, summariseTrack } from '@ledgerline/library';
import type { Library, TrackSummary } from '@ledgerline/library';
import { describeFileError, isInTrash } from '@ledgerline/media';
import { driverOf, withScanLease } from '@ledgerline/sources';
import { loadSources, loadTracks, loadTrashedTracks, type LeaseOptions } from '@ledgerline/store';

export interface TrashedTrack extends TrackSummary {
  trashedAt: string;
  /** False when the trash no longer shows the file. Null for Drive, which is not asked. */
  restorable: boolean | null;
}

interface Subject {
  track: TrackState;
  source: Source;
}

/** Moves a track's file to its source's trash. The track goes missing, and keeps all that it has. */
export const trashTrack = forAdmins(
  (library, caller, trackId: string, options: LeaseOptions = {}): Promise<TrackSummary> =>
    moveFile(library, actorOf(caller), trackId, options, async ({ track, source }) => {
      const { place } = track;
      if (track.status === 'missing') {
        throw conflict(
          track.trashed ? 'It is in the trash already.' : 'It is missing, so there is no file to trash.',
          track.trashed ? undefined : '"ledgerline prune" forgets it.',
        );
      }
      const file = await driverOf(source).trash(library, source, place);
      return [
        { type: 'TrackTrashed', data: { path: place.path, ...(file && { file }) } },
        ...decideAbsence(track),
      ];
    }),
);

export const restoreTrack = forAdmins(
  (library, caller, trackId: string, options: LeaseOptions = {}): Promise<TrackSummary> =>
    moveFile(library, actorOf(caller), trackId, options, async ({ track, source }) => {
      if (!(await driverOf(source).restore(library, source, track)))
        throw conflict('It is not in the trash.', '"ledgerline trash list" shows what is.');
      return [{ type: 'TrackReturned', data: { path: track.place.path } }];
    }),
);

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
  return entries;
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
