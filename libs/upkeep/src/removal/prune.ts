import {
  actorOf,
  chunks,
  LedgerlineError,
  newBatch,
  parseMissingAge,
  parseSelection,
  selectsEverything,
} from '@ledgerline/domain';
import type { TrackState } from '@ledgerline/domain';
import { selectTrackIds, summariseTrack, useCase } from '@ledgerline/library';
import type { TrackSummary } from '@ledgerline/library';
import { lastTimesOf, loadSources, loadTracks } from '@ledgerline/store';
import type { Database, LeaseOptions } from '@ledgerline/store';
import { forgetTracks, TRACKS_PER_FORGETTING, whileNothingAddsTracks } from './forget-tracks';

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
export const prune = useCase(
  'admin',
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
    throw new LedgerlineError('invalid', 'The query is empty. Leave it out to prune every missing song.');
  }
  return selectTrackIds(db, selection, userId, {
    query: 'status:missing',
    includeMissing: true,
  });
}
