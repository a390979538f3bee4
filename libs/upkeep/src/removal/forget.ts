import { actorOf, childPath, newBatch, unique } from '@ledgerline/domain';
import type { Origin, Source, TrackState } from '@ledgerline/domain';
import { changeTracks, fallBackOnCopies, forAdmins, type SourcePath } from '@ledgerline/library';
import { withSheetLease } from '@ledgerline/sheet';
import {
  appendSourceEvent,
  dropPlaylistFile,
  getSource,
  sourceAround,
  withScanLease,
} from '@ledgerline/sources';
import {
  dropSourceRecords,
  dropTrackRecords,
  keptIds,
  loadParts,
  loadPlaylistFiles,
  loadSources,
  loadTracks,
  someTrackIdsOfSource,
  trackStatuses,
} from '@ledgerline/store';
import type { LeaseOptions, Store, Transaction } from '@ledgerline/store';

export const TRACKS_PER_FORGETTING = 250;

/** A scan or a sync under way would go on with tracks that are no longer there. */
export function whileNothingAddsTracks<T>(
  store: Store,
  options: LeaseOptions,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return withScanLease(store, options, (signal) => withSheetLease(store, { ...options, signal }, work));
}

/** Their merged copies go with them. Gives how many of the tracks were there to forget. */
export async function forgetTracks(tx: Transaction, origin: Origin, ids: readonly string[]): Promise<number> {
  const forgotten: TrackState[] = [];
  const tracks = await loadTracks(tx, ids);
  const withCopies = [...tracks.values()].flatMap(({ id, copies = [] }) => [id, ...copies]);
  await changeTracks(tx, origin, withCopies, (track) => {
    if (!track) return [];
    forgotten.push(track);
    return [{ type: 'TrackForgotten', data: { path: track.place.path } }];
  });
  await dropTrackRecords(tx, forgotten);
  await forgetEmptyImages(tx, origin, forgotten);
  return tracks.size;
}

/** No list shows a divided file, so one that is missing goes with the last of its parts. */
async function forgetEmptyImages(
  tx: Transaction,
  origin: Origin,
  parts: readonly TrackState[],
): Promise<void> {
  const imageIds = unique(parts.flatMap(({ place }) => place.imageId ?? []));
  const inUse = new Set((await loadParts(tx, imageIds)).map(({ place }) => place.imageId));
  const statuses = await trackStatuses(tx, imageIds);
  const empty = imageIds.filter((id) => !inUse.has(id) && statuses.get(id) === 'divided-missing');
  if (empty.length > 0) await forgetTracks(tx, origin, empty);
}

export interface RemovedSource extends Pick<Source, 'id' | 'kind' | 'name'> {
  tracksForgotten: number;
  /** Those that go on in the source around it, or with a merged copy in another. */
  tracksKept: number;
}

/** The source goes with the last of its tracks, so a removal that was cut short can be run again. */
export const removeSource = forAdmins(
  async ({ store }, caller, sourceId: string, options: LeaseOptions = {}): Promise<RemovedSource> => {
    const { id, kind, name } = await getSource(store, sourceId);
    const origin = newBatch(actorOf(caller));
    const removed = { id, kind, name, tracksForgotten: 0, tracksKept: 0 };
    await whileNothingAddsTracks(store, options, async (signal) => {
      for (let isRemoved = false; !isRemoved;) {
        signal.throwIfAborted();
        isRemoved = await store.write(async (tx) => {
          const source = await getSource(tx, id);
          const ids = await someTrackIdsOfSource(tx, id, TRACKS_PER_FORGETTING);
          const around = sourceAround(source, await loadSources(tx));
          const { kept, forgotten } = await (around
            ? handOver(tx, origin, ids, around)
            : forgetFiles(tx, origin, ids, id));
          removed.tracksKept += kept;
          removed.tracksForgotten += forgotten;
          if (ids.length === TRACKS_PER_FORGETTING) return false;
          for (const file of await loadPlaylistFiles(tx)) {
            if (file.sourceId === id) await dropPlaylistFile(tx, origin, file);
          }
          await appendSourceEvent(tx, origin, { type: 'SourceRemoved', data: source });
          await dropSourceRecords(tx, id);
          return true;
        });
      }
    });
    return removed;
  },
);

interface Fates {
  kept: number;
  forgotten: number;
}

/** The files stay in the library, as part of the source around them. */
async function handOver(
  tx: Transaction,
  origin: Origin,
  ids: readonly string[],
  around: SourcePath,
): Promise<Fates> {
  const moves = await changeTracks(tx, origin, ids, (track) => {
    if (!track) return [];
    const to = { sourceId: around.source.id, path: childPath(around.path, track.place.path) };
    return [{ type: 'TrackMoved', data: { from: track.place, to, guesses: track.guesses } }];
  });
  return { kept: moves.length, forgotten: 0 };
}

/** A song that has a merged file in another source stays, and loses only its file in this one. */
async function forgetFiles(
  tx: Transaction,
  origin: Origin,
  ids: readonly string[],
  sourceId: string,
): Promise<Fates> {
  const songIds = unique(await keptIds(tx, ids));
  const leaving = async (): Promise<string[]> =>
    [...(await loadTracks(tx, songIds)).values()].flatMap(({ id, place }) =>
      place.sourceId === sourceId ? id : [],
    );
  const continued = await fallBackOnCopies(tx, origin, await leaving(), sourceId);
  const forgotten = await forgetTracks(tx, origin, await leaving());
  await changeTracks(tx, origin, ids, (track) =>
    track?.mergedInto && track.place.sourceId === sourceId
      ? [{ type: 'TrackMerged', data: { into: track.mergedInto, withoutFile: true } }]
      : [],
  );
  return { kept: continued.length, forgotten };
}
