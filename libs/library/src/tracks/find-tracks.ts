import { cleanText, LedgerlineError, notFound, parseSelection } from '@ledgerline/domain';
import type { FacetField, Selection } from '@ledgerline/domain';
import {
  allowedSourceIds,
  countFacet,
  keptIds,
  loadFoundTracks,
  loadSources,
  searchTrackIds,
  sumTracks,
  trackStatuses,
} from '@ledgerline/store';
import type { Database, FacetPage, Totals } from '@ledgerline/store';
import { forListeners } from '../use-case';
import { searchOf, type TrackFilter } from './track-filter';
import { viewTrack, type Track } from './track-view';

export interface TrackPage {
  items: Track[];
  nextCursor: string | null;
}

/** One page, `offset` tracks past the cursor or the start. The pages end where the selection's own limit does. */
export async function pageTracks(
  db: Database,
  userId: string,
  filter: TrackFilter,
  pageSize: number,
  cursor?: string,
  offset = 0,
): Promise<TrackPage> {
  const search = await searchOf(db, userId, filter);
  const { ids, nextCursor } = await searchTrackIds(db, search, pageSize, cursor, offset);
  const found = await loadFoundTracks(db, ids, userId);
  return { items: found.map((one) => viewTrack(one, search.sources)), nextCursor };
}

export const findTracks = forListeners(
  ({ store }, caller, filter: TrackFilter, pageSize: number, cursor?: string, offset?: number) =>
    pageTracks(store, caller.id, filter, pageSize, cursor, offset),
);

/** Every id that `findTracks` would give, in its order. */
export async function selectTrackIds(
  db: Database,
  selection: Selection,
  userId: string,
  filter: Omit<TrackFilter, 'selection'> = {},
): Promise<string[]> {
  return (await searchTrackIds(db, await searchOf(db, userId, { ...filter, selection }))).ids;
}

export const findTrackIds = forListeners(({ store }, caller, query: string) =>
  selectTrackIds(store, parseSelection(query), caller.id),
);

/** The tracks in the order given, of any type, missing ones too, without those that the user cannot reach. */
export async function viewTracks(db: Database, ids: readonly string[], userId: string): Promise<Track[]> {
  const sources = await loadSources(db);
  return (await loadFoundTracks(db, ids, userId)).map((found) => viewTrack(found, sources));
}

export const getTracks = forListeners(({ store }, caller, ids: readonly string[]) =>
  viewTracks(store, ids, caller.id),
);

/** Those of the ids, as they were given, that lead to a track of the caller's. */
export const idsOfTracks = forListeners(
  async ({ store }, caller, given: readonly string[]): Promise<Set<string>> => {
    const ids = await keptIds(
      store,
      given.map((id) => cleanText(id) ?? ''),
    );
    const known = await trackStatuses(store, ids, await allowedSourceIds(store, caller.id));
    return new Set(given.filter((_, at) => known.has(ids[at] ?? '')));
  },
);

/** To a user without its source, a track does not exist. */
export async function getTrack(db: Database, id: string, userId: string): Promise<Track> {
  const [track] = await viewTracks(db, [cleanText(id) ?? ''], userId);
  if (!track) throw noSuchTrack(id);
  return track;
}

export const openTrack = forListeners(({ store }, caller, id: string) => getTrack(store, id, caller.id));

export function noSuchTrack(id: string): LedgerlineError {
  return notFound(`There is no track with the id ${JSON.stringify(id)}.`, '"ledgerline find" shows the ids.');
}

/** A facet is narrowed by the picks in the other two. Its own pick leaves its other values on show. */
export const browseFacet = forListeners(
  async (
    { store },
    caller,
    field: FacetField,
    filter: TrackFilter,
    pageSize: number,
    cursor?: string,
  ): Promise<FacetPage> => {
    const search = await searchOf(store, caller.id, {
      ...filter,
      picks: { ...filter.picks, [field]: undefined },
    });
    return countFacet(store, search, field, pageSize, cursor);
  },
);

/** How many tracks `findTracks` would give, how long they play and how much room they take. */
export const totalTracks = forListeners(async ({ store }, caller, filter: TrackFilter): Promise<Totals> =>
  sumTracks(store, await searchOf(store, caller.id, filter)),
);

/** Gives the ids as they are stored, a merged one as its kept track's, or refuses them all if one is no track's that the user may reach. */
export async function requireTracks(
  db: Database,
  given: readonly string[],
  userId: string,
): Promise<string[]> {
  const ids = await keptIds(
    db,
    given.map((id) => cleanText(id) ?? ''),
  );
  const known = await trackStatuses(db, ids, await allowedSourceIds(db, userId));
  const unknown = given[ids.findIndex((id) => !known.has(id))];
  if (unknown !== undefined) throw noSuchTrack(unknown);
  return ids;
}
