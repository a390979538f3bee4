import type { SelectionLimit, TrackState } from '@ledgerline/domain';
import { allowedSourceIds, trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { empty, join, listOf, raw, sql } from '../database/sql';
import { afterSql, fromTheTopSql, jumpByIndex, readCursor, writeCursor, type KeyValue } from './cursors';
import { keptIds } from './load-tracks';
import { contextOf, joinListening, matchingTracksSql, type TrackSearch } from './matching-tracks';
import { sortKeysOf } from './sort-sql';
import { IS_MERGED } from './track-row';

export type { TrackSearch };

export interface FoundTrack {
  track: TrackState;
  albumId: string | null;
  own: { rating: number | null; starred: boolean; playCount: number; lastPlayedAt: string | null };
}

type KeyedRow = { id: string; cost: number } & Record<`key${number}`, KeyValue>;

/** What one track takes of a limit. */
const COSTS: Record<SelectionLimit['unit'], string> = {
  tracks: '1',
  bytes: 'COALESCE(size, 0)',
  seconds: 'COALESCE(duration_ms, 0) / 1000',
};

/**
 * A page of ids, or all of them without a `pageSize`. The cursor holds the last row's sort keys, so a change
 * between two pages repeats and skips no other row, and how much of the limit is spent. `offset` passes over
 * that many rows first.
 */
export async function searchTrackIds(
  db: Database,
  search: TrackSearch,
  pageSize = Infinity,
  cursor?: string,
  offset = 0,
): Promise<{ ids: string[]; nextCursor: string | null }> {
  const { unit, value: allowed } = search.selection.limit ?? { unit: 'tracks', value: Infinity };
  const keys = sortKeysOf(search, contextOf(db, search));
  const [spentBefore = 0, ...after] = cursor ? readCursor(cursor, [{ numeric: true }, ...keys]) : [];
  // Under a limit of size or time, the rows that are passed over must be read for what they cost.
  const [unread, unlisted] = unit === 'tracks' && pageSize < Infinity ? [offset, 0] : [0, offset];
  let spent = Number(spentBefore) + unread;
  const most = Math.ceil(
    Math.min(unlisted + pageSize + 1, unit === 'tracks' ? Math.max(0, allowed - spent) : Infinity),
  );
  const keyColumns =
    pageSize === Infinity ? [] : keys.map((key, index) => sql`${key.expression} AS key${raw(String(index))}`);
  const landing = cursor ? undefined : await jumpByIndex(db, search, keys, unread);
  const start = cursor
    ? afterSql(keys, after)
    : (landing?.start ?? (db.dialect === 'sqlite' && most < Infinity ? fromTheTopSql(keys) : raw('true')));
  const rows = await db.fast.query<KeyedRow>`
    SELECT ${join([raw(`tracks.id, ${COSTS[unit]} AS cost`), ...keyColumns])}
    FROM ${await matchingTracksSql(db, search)} AND ${start}
    ORDER BY ${join(keys.map((key) => sql`${key.expression}${raw(key.descending ? ' DESC' : '')}`))}
    ${most === Infinity ? empty : raw(`LIMIT ${most} OFFSET ${Math.trunc(landing?.offset ?? unread)}`)}`;

  const ids: string[] = [];
  for (const [place, { id, cost }] of rows.entries()) {
    if (spent + Number(cost) > allowed) break;
    if (ids.length === pageSize) {
      const last = keys.map((key, index) =>
        (key.numeric ? Number : String)(rows[place - 1]?.[`key${index}`]),
      );
      return { ids, nextCursor: writeCursor([spent, ...last]) };
    }
    if (place >= unlisted) ids.push(id);
    spent += Number(cost);
  }
  return { ids, nextCursor: null };
}

interface FoundRow {
  state: string;
  album_id: string | null;
  rating: number | null;
  starred_at: string | null;
  play_count: number | null;
  last_played_at: string | null;
}

/** The tracks among `ids` that exist and that the user may reach, in that order, repeats included. A merged id gives the kept track. */
export async function loadFoundTracks(
  db: Database,
  ids: readonly string[],
  userId: string | null,
): Promise<FoundTrack[]> {
  if (ids.length === 0) return [];
  const rows = await db.fast.query<FoundRow>`
    SELECT state, album_id, rating, starred_at, play_count, last_played_at
    FROM tracks ${joinListening(userId)} WHERE tracks.id IN ${listOf(db, ids)} AND NOT ${IS_MERGED}
    AND ${trackAccessSql(await allowedSourceIds(db, userId))}`;
  const byId = new Map(rows.map(foundTrack).map((found) => [found.track.id, found]));
  if (ids.some((id) => !byId.has(id))) {
    const kept = await keptIds(db, ids);
    if (kept.some((id, index) => id !== ids[index])) return loadFoundTracks(db, kept, userId);
  }
  return ids.flatMap((id) => byId.get(id) ?? []);
}

function foundTrack(row: FoundRow): FoundTrack {
  return {
    track: JSON.parse(row.state) as TrackState,
    albumId: row.album_id,
    own: {
      rating: row.rating,
      starred: row.starred_at !== null,
      playCount: Number(row.play_count ?? 0),
      lastPlayedAt: row.last_played_at,
    },
  };
}
