import { isWithinAny, sameData, unique, type Listing, type Scope, type TrackState } from '@ledgerline/domain';
import { loadSkippedAudio, updateSkippedAudio, type Database, type Store } from '@ledgerline/store';

/** Brings the list of a source's skipped audio up to date with a listing of some of it. */
export async function saveSkipped(
  store: Store,
  sourceId: string,
  scope: Scope,
  listing: Listing,
): Promise<void> {
  const unseen = new Set(listing.gaps.map(({ path }) => path));
  const earlier = new Map((await loadSkippedAudio(store, sourceId)).map((one) => [one.path, one]));
  const found = new Map(
    listing.skipped.flatMap(({ holdsAudio, path, isFolder, reason }) =>
      holdsAudio ? [[path, { sourceId, path, isFolder, reason }]] : [],
    ),
  );
  const changed = [...found.values()].filter((one) => !sameData(one, earlier.get(one.path)));
  const dropped = [...earlier.keys()].filter(
    (path) => !found.has(path) && scope.touches(path) && !isWithinAny(path, unseen),
  );
  if (changed.length + dropped.length > 0)
    await store.write((tx) => updateSkippedAudio(tx, sourceId, changed, dropped));
}

/** A track that is only ignored still has its file, so no copy is merged with it to stand in. */
export async function withoutSkipped(db: Database, tracks: readonly TrackState[]): Promise<TrackState[]> {
  const paths = new Map<string, Set<string>>();
  for (const sourceId of unique(tracks.map(({ place }) => place.sourceId)))
    paths.set(sourceId, new Set((await loadSkippedAudio(db, sourceId)).map(({ path }) => path)));
  return tracks.filter(({ place }) => !isWithinAny(place.path, paths.get(place.sourceId) ?? new Set()));
}
