import { cleanText, LedgerlineError } from '@ledgerline/domain';
import type { Selection } from '@ledgerline/domain';
import { loadFoundTracks, loadSources, searchTrackIds } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { searchOf } from './track-filter';
import type { TrackFilter } from './track-filter';
import { viewTrack } from './track-view';
import type { Track } from './track-view';

export type { TrackFilter };

export interface TrackPage {
  items: Track[];
  nextCursor: string | null;
}

/** One page, `offset` tracks past the cursor or the start. The pages end where the selection's own limit does. */
export async function findTracks(
  db: Database,
  filter: TrackFilter,
  pageSize: number,
  cursor?: string,
  offset = 0,
): Promise<TrackPage> {
  const search = await searchOf(db, filter);
  const { ids, nextCursor } = await searchTrackIds(db, search, pageSize, cursor, offset);
  const found = await loadFoundTracks(db, ids, search.userId);
  return { items: found.map((one) => viewTrack(one, search.sources)), nextCursor };
}

/** Every id that `findTracks` would give, in its order. */
export async function selectTrackIds(
  db: Database,
  selection: Selection,
  userId: string | null,
  filter: Omit<TrackFilter, 'selection' | 'userId'> = {},
): Promise<string[]> {
  return (await searchTrackIds(db, await searchOf(db, { ...filter, selection, userId }))).ids;
}

/** The tracks in the order given, of any type, missing ones too, without those that the user cannot reach. */
export async function viewTracks(
  db: Database,
  ids: readonly string[],
  userId: string | null,
): Promise<Track[]> {
  const sources = await loadSources(db);
  return (await loadFoundTracks(db, ids, userId)).map((found) => viewTrack(found, sources));
}

/** To a user without its source, a track does not exist. */
export async function getTrack(db: Database, id: string, userId: string | null = null): Promise<Track> {
  const [track] = await viewTracks(db, [cleanText(id) ?? ''], userId);
  if (!track) throw noSuchTrack(id);
  return track;
}

export function noSuchTrack(id: string): LedgerlineError {
  return new LedgerlineError(
    'not-found',
    `There is no track with the id ${JSON.stringify(id)}. "ledgerline find" shows the ids.`,
  );
}
