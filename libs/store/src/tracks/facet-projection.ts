import {
  derivedId,
  evolveTrack,
  isShown,
  isTrackEvent,
  nameSortKey,
  trackIdOf,
  unique,
  valueOf,
} from '@ledgerline/domain';
import type { TrackState } from '@ledgerline/domain';
import type { Database, Projection } from '../database/database';
import { listOf, upsertRows } from '../database/sql';
import { loadTracks } from './load-tracks';

type Totals = Record<'tracks' | 'duration_ms' | 'size', number>;
type Cell = Totals & { id: string };

/** Adds what each changed track now counts for and takes away what it did, so a large group costs no more. */
export const facetProjection: Projection = {
  table: 'facet_counts',
  async apply(tx, allEvents) {
    const events = allEvents.filter(isTrackEvent);
    if (events.length === 0) return;
    const tracks = await loadTracks(tx, unique(events.filter((event) => event.version > 1).map(trackIdOf)));
    const cells = new Map<string, Cell>();
    for (const track of tracks.values()) count(cells, track, -1);
    for (const event of events)
      tracks.set(trackIdOf(event), evolveTrack(tracks.get(trackIdOf(event)), event));
    for (const track of tracks.values()) count(cells, track, 1);

    const changes = [...cells.values()].filter((cell) => cell.tracks || cell.duration_ms || cell.size);
    if (changes.length === 0) return;
    const byId = new Map(changes.map((cell) => [cell.id, cell]));
    for (const stored of await storedCells(tx, [...byId.keys()])) add(byId.get(stored.id), stored);
    await upsertRows(
      tx,
      'facet_counts',
      ['id'],
      changes.filter((cell) => cell.tracks > 0),
    );
    const emptied = changes.filter((cell) => cell.tracks <= 0).map((cell) => cell.id);
    if (emptied.length > 0)
      await tx.fast.execute`DELETE FROM facet_counts WHERE id IN ${listOf(tx, emptied)}`;
  },
};

function count(cells: Map<string, Cell>, track: TrackState, sign: 1 | -1): void {
  if (track.forgotten || !isShown(track) || (track.type ?? 'song') !== 'song') return;
  const names = {
    source_id: track.place.sourceId,
    genre: valueOf(track, 'genre') ?? '',
    artist: valueOf(track, 'artist') ?? '',
    album: valueOf(track, 'album') ?? '',
    sort_genre: nameSortKey(track, 'genre'),
    sort_artist: nameSortKey(track, 'artist'),
    sort_album: nameSortKey(track, 'album'),
  };
  const key = Object.values(names).join('\0');
  if (!cells.has(key)) cells.set(key, { id: derivedId(key), ...names, tracks: 0, duration_ms: 0, size: 0 });
  add(cells.get(key), {
    tracks: sign,
    duration_ms: sign * (valueOf(track, 'durationMs') ?? 0),
    size: sign * ((track.content ?? track.imported)?.size ?? 0),
  });
}

function add(cell: Totals | undefined, more: Totals): void {
  if (!cell) return;
  for (const total of ['tracks', 'duration_ms', 'size'] as const) cell[total] += Number(more[total]);
}

function storedCells(db: Database, ids: readonly string[]): Promise<Cell[]> {
  return db.fast.query<Cell>`
    SELECT id, tracks, duration_ms, size FROM facet_counts WHERE id IN ${listOf(db, ids)}`;
}
