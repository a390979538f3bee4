import { cleanText, LedgerlineError, parseSelection } from '@ledgerline/domain';
import type { Selection } from '@ledgerline/domain';
import { loadFoundTracks, loadSources, searchTrackIds } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { useCase } from '../use-case';
import { searchOf } from './track-filter';
import type { TrackFilter } from './track-filter';
import { viewTrack } from './track-view';
import type { Track } from './track-view';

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

export const findTracks = useCase(
  'listener',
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

export const findTrackIds = useCase('listener', ({ store }, caller, query: string) =>
  selectTrackIds(store, parseSelection(query), caller.id),
);

/** The tracks in the order given, of any type, missing ones too, without those that the user cannot reach. */
export async function viewTracks(db: Database, ids: readonly string[], userId: string): Promise<Track[]> {
  const sources = await loadSources(db);
  return (await loadFoundTracks(db, ids, userId)).map((found) => viewTrack(found, sources));
}

export const getTracks = useCase('listener', ({ store }, caller, ids: readonly string[]) =>
  viewTracks(store, ids, caller.id),
);

/** To a user without its source, a track does not exist. */
export async function getTrack(db: Database, id: string, userId: string): Promise<Track> {
  const [track] = await viewTracks(db, [cleanText(id) ?? ''], userId);
  if (!track) throw noSuchTrack(id);
  return track;
}

export const openTrack = useCase('listener', ({ store }, caller, id: string) =>
  getTrack(store, id, caller.id),
);

export function noSuchTrack(id: string): LedgerlineError {
  return new LedgerlineError(
    'not-found',
    `There is no track with the id ${JSON.stringify(id)}.`,
    '"ledgerline find" shows the ids.',
  );
}
