import {
  actorOf,
  chunks,
  invalid,
  newBatch,
  parseMissingAge,
  parseSelection,
  selectsEverything,
} from '@ledgerline/domain';
import type { Origin, Source, TrackState } from '@ledgerline/domain';
import { changeTracks, forAdmins, selectTrackIds, summariseTrack } from '@ledgerline/library';
import type { TrackSummary } from '@ledgerline/library';
import { withSheetLease } from '@ledgerline/sheet';
import { appendSourceEvent, dropPlaylistFile, getSource, withScanLease } from '@ledgerline/sources';
import {
  dropSourceRecords,
  dropTrackRecords,
  lastTimesOf,
  loadPlaylistFiles,
  loadSources,
  loadTracks,
  someTrackIdsOfSource,
} from '@ledgerline/store';
import type { Database, LeaseOptions, Store, Transaction } from '@ledgerline/store';

export const TRACKS_PER_FORGETTING = 250;

/** A scan or a sync under way would go on with tracks that are no longer there. */
export function whileNothingAddsTracks<T>(
  store: Store,
  options: LeaseOptions,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return withScanLease(store, options, (signal) => withSheetLease(store, { ...options, signal }, work));
}

/** Gives how many of the tracks were there to forget. */
export async function forgetTracks(tx: Transaction, origin: Origin, ids: readonly string[]): Promise<number> {
  const forgotten: TrackState[] = [];
  await changeTracks(tx, origin, ids, (track) => {
    if (!track) return [];
    forgotten.push(track);
    return [{ type: 'TrackForgotten', data: { path: track.place.path } }];
  });
  await dropTrackRecords(tx, forgotten);
  return forgotten.length;
}

export interface PruneRequest extends LeaseOptions {
  query?: string;
  /** How long a track must have been missing, such as `30d`. */
  olderThan?: string;
  dryRun?: boolean;
  /** The most tracks to list. The count covers all. */
  limit?: number;
}

export interface PruneOutcome {
  dryRun: boolean;
  forgotten: number;
  tracks: PrunedTrack[];
}

export interface PrunedTrack extends TrackSummary {
  missingSince: string;
}

/** Forgets missing tracks for good, with their edits, ratings and playlist places. It touches no file. */
export const prune = forAdmins(
  async ({ store }, caller, request: PruneRequest = {}): Promise<PruneOutcome> => {
    const { query, olderThan, dryRun = false, limit = Infinity } = request;
    const latest = olderThan === undefined ? Infinity : Date.now() - parseMissingAge(olderThan);
    const ids = await selectMissing(store, caller.id, query);
    const sources = await loadSources(store);
    const origin = newBatch(actorOf(caller));
    const outcome: PruneOutcome = { dryRun, forgotten: 0, tracks: [] };

    const findDue = async (db: Database, some: readonly string[]): Promise<PrunedTrack[]> => {
      const [tracks, times] = [await loadTracks(db, some), await lastTimesOf(db, 'TrackWentMissing', some)];
      return some
        .flatMap((id): TrackState | [] => tracks.get(id) ?? [])
        .filter((track) => track.status === 'missing')
        .map((track) => ({
          ...summariseTrack(track, sources),
          missingSince: times.get(track.id) ?? track.addedAt,
        }))
        .filter(({ missingSince }) => Date.parse(missingSince) <= latest);
    };
    const forgetDue = (some: readonly string[]): Promise<PrunedTrack[]> =>
      store.write(async (tx) => {
        const due = await findDue(tx, some);
        await forgetTracks(
          tx,
          origin,
          due.map(({ id }) => id),
        );
        return due;
      });
    const run = async (signal?: AbortSignal): Promise<PruneOutcome> => {
      for (const some of chunks(ids, TRACKS_PER_FORGETTING)) {
        signal?.throwIfAborted();
        const due = await (dryRun ? findDue(store, some) : forgetDue(some));
        outcome.forgotten += due.length;
        outcome.tracks.push(...due.slice(0, limit - outcome.tracks.length));
      }
      return outcome;
    };
    return dryRun || ids.length === 0 ? run() : whileNothingAddsTracks(store, request, run);
  },
);

function selectMissing(db: Database, userId: string, query: string | undefined): Promise<string[]> {
  const selection = parseSelection(query ?? '');
  if (query !== undefined && selectsEverything(selection)) {
    throw invalid('The query is empty. Leave it out to prune every missing song.');
  }
  return selectTrackIds(db, selection, userId, {
    query: 'status:missing',
    includeMissing: true,
  });
}

export interface RemovedSource extends Pick<Source, 'id' | 'kind' | 'name'> {
  tracksForgotten: number;
}

/** The source goes with the last of its tracks, so a removal that was cut short can be run again. */
export const removeSource = forAdmins(
  async ({ store }, caller, sourceId: string, options: LeaseOptions = {}): Promise<RemovedSource> => {
    const { id, kind, name } = await getSource(store, sourceId);
    const origin = newBatch(actorOf(caller));
    let tracksForgotten = 0;
    await whileNothingAddsTracks(store, options, async (signal) => {
      for (let isRemoved = false; !isRemoved;) {
        signal.throwIfAborted();
        isRemoved = await store.write(async (tx) => {
          const source = await getSource(tx, id);
          const ids = await someTrackIdsOfSource(tx, id, TRACKS_PER_FORGETTING);
          tracksForgotten += await forgetTracks(tx, origin, ids);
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
    return { id, kind, name, tracksForgotten };
  },
);
