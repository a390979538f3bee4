import { actorOf, cleanText, codeOf, decideAbsence, LedgerlineError, newBatch } from '@ledgerline/domain';
import type { Actor, FilePlace, Source, TrackEvent, TrackState } from '@ledgerline/domain';
import { changeTracks, noSuchTrack, summariseTrack, useCase } from '@ledgerline/library';
import type { Library, TrackSummary } from '@ledgerline/library';
import { describeFileError, diskPathOf, isInTrash, moveToTrash, restoreFromTrash } from '@ledgerline/media';
import { assertMayChangeFile, withScanLease } from '@ledgerline/sources';
import { loadSources, loadTracks, loadTrashedTracks } from '@ledgerline/store';
import type { LeaseOptions } from '@ledgerline/store';

export interface TrashEntry extends TrackSummary {
  trashedAt: string;
  /** False when the trash no longer shows the file. Null for Drive, which is not asked. */
  restorable: boolean | null;
}

interface Subject {
  track: TrackState;
  source: Source;
  sources: readonly Source[];
}

/** Moves a track's file to the XDG trash or to Drive's. The track goes missing, and keeps all that it has. */
export const trashTrack = useCase(
  'admin',
  (library, caller, trackId: string, options: LeaseOptions = {}): Promise<TrackSummary> =>
    moveFile(library, actorOf(caller), trackId, options, async ({ track, source, sources }) => {
      const { place } = track;
      if (track.status === 'missing') {
        throw new LedgerlineError(
          'conflict',
          track.trashed
            ? 'It is in the trash already.'
            : 'It is missing, so there is no file to trash. "ledgerline prune" forgets it.',
        );
      }
      const trashed: TrackEvent = { type: 'TrackTrashed', data: { path: place.path } };
      if (source.kind === 'drive') await setTrashedOnDrive(library, place, true);
      else {
        await assertMayChangeFile(sources, source, place.path);
        trashed.data.file = await moveToTrash(diskPathOf(source.root, place), library.config);
      }
      return [trashed, ...decideAbsence(track)];
    }),
);

export const restoreTrack = useCase(
  'admin',
  (library, caller, trackId: string, options: LeaseOptions = {}): Promise<TrackSummary> =>
    moveFile(library, actorOf(caller), trackId, options, async ({ track, source, sources }) => {
      const { place, trashed } = track;
      // Drive knows a file by its id, whoever trashed it.
      if (
        source.kind === 'drive' &&
        track.status === 'missing' &&
        (trashed || (await isTrashedOnDrive(library, place)))
      ) {
        await setTrashedOnDrive(library, place, false);
      } else if (source.kind === 'local' && trashed?.file) {
        await assertMayChangeFile(sources, source, place.path);
        await restoreFromTrash(trashed.file, diskPathOf(source.root, place));
      } else
        throw new LedgerlineError(
          'conflict',
          'It is not in the trash. "ledgerline trash list" shows what is.',
        );
      return [{ type: 'TrackReturned', data: { path: place.path } }];
    }),
);

export const listTrash = useCase('admin', async ({ store }): Promise<TrashEntry[]> => {
  const sources = await loadSources(store);
  const entries: TrashEntry[] = [];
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
    if (!source)
      throw new LedgerlineError(
        'invalid',
        `${summary.location} is not a file in a source. Only those go to the trash.`,
      );

    const events = await move({ track, source, sources }).catch((error: unknown) => {
      throw explain(summary.location, error);
    });
    await store.write((tx) => changeTracks(tx, newBatch(actor), [track.id], (now) => (now ? events : [])));
    return summary;
  });
}

async function setTrashedOnDrive({ google }: Library, place: FilePlace, trashed: boolean): Promise<void> {
  const { drive } = await google.connect();
  const file = await drive.setTrashed({ id: place.driveId ?? '', resourceKey: place.resourceKey }, trashed);
  if (file.trashed && !trashed) {
    throw new LedgerlineError('conflict', "Its folder is in Drive's trash too. Restore the folder in Drive.");
  }
}

async function isTrashedOnDrive({ google }: Library, place: FilePlace): Promise<boolean> {
  const { drive } = await google.connect();
  return (await drive.getFile({ id: place.driveId ?? '', resourceKey: place.resourceKey }))?.trashed === true;
}

function explain(location: string, error: unknown): unknown {
  if (error instanceof LedgerlineError)
    return new LedgerlineError(error.kind, `${location}: ${error.message}`);
  if (codeOf(error) === null) return error;
  return new LedgerlineError(
    codeOf(error) === 'ENOENT' ? 'not-found' : 'unavailable',
    `${location} cannot be moved: ${describeFileError(error)}. Check its disk and its folder's permissions, or scan again.`,
  );
}
