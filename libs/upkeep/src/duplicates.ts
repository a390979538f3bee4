import {
  actorOf,
  albumDuplicates,
  copiesOnNamesakes,
  DEFAULT_DUPLICATE_SECONDS,
  editionMarksOf,
  groupDuplicates,
  invalid,
  newBatch,
} from '@ledgerline/domain';
import type { DuplicateReason, DuplicateSet } from '@ledgerline/domain';
import {
  forAdmins,
  forEditors,
  forListeners,
  getAlbum,
  mergeByHand,
  requireTracks,
  summariseTrack,
  viewTracks,
} from '@ledgerline/library';
import type { Track, TrackSummary } from '@ledgerline/library';
import {
  allowedSourceIds,
  loadAllListening,
  loadDuplicateCandidates,
  loadMergedCopies,
  loadPlaylistsWith,
  loadSources,
  loadTracks,
} from '@ledgerline/store';
import type { Database } from '@ledgerline/store';

/** Whether anybody in the household has made something of a track. It never says who. */
export interface TrackUse {
  /** Rated or starred. */
  rated: boolean;
  listed: boolean;
}

export interface DuplicateGroup {
  reason: DuplicateReason;
  /** The best copy first. */
  tracks: (Track & TrackUse)[];
}

export interface DuplicatesRequest {
  /** One track of each group to merge. */
  trackIds?: readonly string[];
  albumId?: string;
  seconds?: number;
  dryRun?: boolean;
}

export interface MergedDuplicates {
  dryRun: boolean;
  /** As they were before the merge, the kept track first. */
  groups: DuplicateGroup[];
  batch: string | null;
}

export interface MergedCopy extends TrackSummary {
  keptId: string;
}

/** Gives ids only, so that a caller can show any number of groups a page at a time. */
export const findDuplicates = forListeners(
  async ({ store }, caller, seconds: number = DEFAULT_DUPLICATE_SECONDS): Promise<DuplicateSet[]> => {
    const allowed = await allowedSourceIds(store, caller.id);
    return groupDuplicates(await loadDuplicateCandidates(store, allowed), seconds * 1000);
  },
);

export const viewDuplicates = forListeners(
  async ({ store }, caller, sets: readonly DuplicateSet[]): Promise<DuplicateGroup[]> => {
    const trackIds = sets.flatMap((set) => set.ids);
    const useOf = await loadUse(store, trackIds);
    const tracks = await viewTracks(store, trackIds, caller.id);
    const byId = new Map(tracks.map((track) => [track.id, { ...track, ...useOf(track.id) }]));
    return sets
      .map(({ reason, ids }) => ({ reason, tracks: ids.flatMap((id) => byId.get(id) ?? []) }))
      .filter((group) => group.tracks.length > 1);
  },
);

/** Keeps the best copy of some songs, or of an album, and merges the others into it, as one batch. */
export const mergeDuplicates = forEditors(
  async (library, caller, request: DuplicatesRequest): Promise<MergedDuplicates> => {
    const { dryRun = false } = request;
    const groups = await viewDuplicates(library, caller, await chosenSets(library.store, caller.id, request));
    if (dryRun || groups.length === 0) return { dryRun, groups, batch: null };
    const origin = newBatch(actorOf(caller));
    await library.store.write(async (tx) => {
      for (const { tracks } of groups) {
        const [keepId = '', ...otherIds] = tracks.map(({ id }) => id);
        await mergeByHand(tx, origin, keepId, otherIds);
      }
    });
    return { dryRun, groups, batch: origin.batch };
  },
);

/** The hidden files that merges have left, which only take up room. */
export const listMergedCopies = forAdmins(async ({ store }): Promise<MergedCopy[]> => {
  const sources = await loadSources(store);
  return (await loadMergedCopies(store)).map((track) => ({
    ...summariseTrack(track, sources),
    keptId: track.mergedInto ?? track.id,
  }));
});

export async function loadUse(db: Database, trackIds: readonly string[]): Promise<(id: string) => TrackUse> {
  const marked = (await loadAllListening(db, trackIds)).filter(
    ({ rating, starredAt }) => rating ?? starredAt,
  );
  const playlists = (await loadPlaylistsWith(db, trackIds)).filter(({ deleted }) => !deleted);
  const rated = new Set(marked.map(({ trackId }) => trackId));
  const listed = new Set(playlists.flatMap(({ entries }) => entries.map(({ trackId }) => trackId)));
  return (id) => ({ rated: rated.has(id), listed: listed.has(id) });
}

async function chosenSets(
  db: Database,
  userId: string,
  { trackIds = [], albumId, seconds = DEFAULT_DUPLICATE_SECONDS }: DuplicatesRequest,
): Promise<DuplicateSet[]> {
  if (trackIds.length > 0 === (albumId !== undefined)) {
    throw invalid('Name either tracks or an album whose duplicates to merge.');
  }
  const ids = new Set(await requireTracks(db, trackIds, userId));
  const copies = await loadDuplicateCandidates(db, await allowedSourceIds(db, userId));
  if (albumId === undefined)
    return groupDuplicates(copies, seconds * 1000).filter((set) => set.ids.some((id) => ids.has(id)));

  const album = await getAlbum(db, userId, albumId);
  const namesakes = copiesOnNamesakes(copies, album.id);
  const tracks = await loadTracks(
    db,
    namesakes.map(({ id }) => id),
  );
  const marked = namesakes.flatMap((copy) => {
    const track = tracks.get(copy.id);
    return track ? { ...copy, ...editionMarksOf(track) } : [];
  });
  return albumDuplicates(marked, album.id, seconds * 1000);
}
