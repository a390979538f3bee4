import {
  actorOf,
  chunks,
  conflict,
  groupBy,
  invalid,
  newBatch,
  parseMissingAge,
  parseSelection,
  selectsEverything,
  unique,
} from '@ledgerline/domain';
import type { PruneMark } from '@ledgerline/domain';
import { forAdmins, noSuchTrack, selectTrackIds, summariseTrack } from '@ledgerline/library';
import type { LeaseOptions, TrackSummary } from '@ledgerline/library';
import { lastTimesOf, loadAllListening, loadLivePlaylists, loadSources, loadTracks } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { forgetTracks, TRACKS_PER_FORGETTING, whileNothingAddsTracks } from './forget';

export interface PruneRequest extends LeaseOptions {
  query?: string;
  /** Only these tracks, whether or not they are in the trash. */
  ids?: readonly string[];
  /** How long a track must have been missing, such as `30d`. */
  olderThan?: string;
  /** Also the tracks in the trash, which can then not be restored from here. */
  trashed?: boolean;
  dryRun?: boolean;
  /** The most tracks to list. The count covers all. */
  limit?: number;
}

export interface PruneOutcome {
  dryRun: boolean;
  forgotten: number;
  /** How many more would go but for being in the trash. */
  leftInTrash: number;
  tracks: PrunedTrack[];
}

/** `rated`, `played` and `listed` are about any member, and a star counts as a rating. */
export interface PrunedTrack extends TrackSummary, Record<PruneMark, boolean> {
  missingSince: string;
}

/** Forgets missing tracks for good, with their edits, ratings and playlist places. It touches no file. */
export const prune = forAdmins(
  async ({ store }, caller, request: PruneRequest = {}): Promise<PruneOutcome> => {
    const { olderThan, dryRun = false, limit = Infinity } = request;
    const latest = olderThan === undefined ? Infinity : Date.now() - parseMissingAge(olderThan);
    const takesTrash = request.trashed === true || request.ids !== undefined;
    const ids = await selectMissing(store, caller.id, request);
    const origin = newBatch(actorOf(caller));
    const outcome: PruneOutcome = { dryRun, forgotten: 0, leftInTrash: 0, tracks: [] };
    const lists = ids.length > 0 ? await loadLivePlaylists(store) : [];
    const listed = new Set(lists.flatMap(({ entries }) => entries.map(({ trackId }) => trackId)));

    const findDue = async (db: Database, some: readonly string[]): Promise<string[]> => {
      const old = (await describeMissing(db, some, listed)).filter(
        ({ missingSince }) => Date.parse(missingSince) <= latest,
      );
      const due = old.filter(({ trashed }) => takesTrash || !trashed);
      outcome.forgotten += due.length;
      outcome.leftInTrash += old.length - due.length;
      outcome.tracks.push(...due.slice(0, limit - outcome.tracks.length));
      return due.map(({ id }) => id);
    };
    const run = async (signal?: AbortSignal): Promise<PruneOutcome> => {
      for (const some of chunks(ids, TRACKS_PER_FORGETTING)) {
        signal?.throwIfAborted();
        if (dryRun) await findDue(store, some);
        else await store.write(async (tx) => forgetTracks(tx, origin, await findDue(tx, some)));
      }
      return outcome;
    };
    return dryRun || ids.length === 0 ? run() : whileNothingAddsTracks(store, request, run);
  },
);

async function selectMissing(db: Database, userId: string, { query, ids }: PruneRequest): Promise<string[]> {
  if (ids && query !== undefined) throw invalid('Choose the tracks by a query or by their ids, not both.');
  if (ids) return requireMissing(db, unique(ids));
  const selection = parseSelection(query ?? '');
  if (query !== undefined && selectsEverything(selection)) {
    throw invalid('The query is empty. Leave it out to prune every missing song.');
  }
  return selectTrackIds(db, selection, userId, { query: 'status:missing', includeMissing: true });
}

async function requireMissing(db: Database, ids: string[]): Promise<string[]> {
  const tracks = await loadTracks(db, ids);
  for (const id of ids) {
    const track = tracks.get(id);
    if (!track) throw noSuchTrack(id);
    if (track.mergedInto)
      throw conflict(`The track ${id} is merged into ${track.mergedInto}, and goes only with that one.`);
    if (track.status !== 'missing') throw conflict(`The track ${id} is not missing, so nothing was pruned.`);
  }
  return ids;
}

/** Leaves out a track that has come back, or that still has a file in a merged copy. */
async function describeMissing(
  db: Database,
  ids: readonly string[],
  listed: ReadonlySet<string>,
): Promise<PrunedTrack[]> {
  const [sources, tracks] = [await loadSources(db), await loadTracks(db, ids)];
  const copies = await loadTracks(
    db,
    [...tracks.values()].flatMap((track) => track.copies ?? []),
  );
  const times = await lastTimesOf(db, 'TrackWentMissing', ids);
  const listening = groupBy(await loadAllListening(db, ids), ({ trackId }) => trackId);
  return ids.flatMap((id) => {
    const track = tracks.get(id);
    if (!track || track.mergedInto) return [];
    const files = [track, ...(track.copies ?? []).flatMap((copy) => copies.get(copy) ?? [])];
    if (files.some(({ status }) => status === 'present')) return [];
    const members = listening.get(id) ?? [];
    return {
      ...summariseTrack(track, sources),
      missingSince: times.get(id) ?? track.addedAt,
      trashed: files.some(({ trashed }) => trashed !== undefined),
      rated: members.some(({ rating, starredAt }) => rating !== null || starredAt !== null),
      played: members.some(({ playCount }) => playCount > 0),
      listed: listed.has(id),
    };
  });
}
