import { invalid } from '@ledgerline/domain';
import type { AllowedSources, TrackState, TrackStatus, TrackType } from '@ledgerline/domain';
import { trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { empty, raw, sql } from '../database/sql';

export interface TypeSelection {
  type: TrackType;
  sourceId?: string;
  allowed?: AllowedSources;
  /** By default, the library's order. */
  newestFirst?: boolean;
  /** By default, all of them. */
  limit?: number;
  cursor?: string;
}

export interface TypeCount {
  type: string;
  sourceId: string;
  status: TrackStatus;
  count: number;
}

const PUBLISHED_AT = {
  sqlite: `COALESCE(state ->> '$.content.details.publishedAt', '')`,
  postgresql: `COALESCE(state::json #>> '{content,details,publishedAt}', '')`,
};
const NO_LIMIT = 2 ** 30;

/** A page of the present tracks of one type. */
export async function selectTracksOfType(
  db: Database,
  { type, sourceId, allowed = null, newestFirst = false, limit = NO_LIMIT, cursor }: TypeSelection,
): Promise<{ tracks: TrackState[]; nextCursor: string | null }> {
  const key = raw(newestFirst ? PUBLISHED_AT[db.dialect] : 'sort_key');
  const [direction, beyond] = newestFirst ? [raw('DESC'), raw('<')] : [raw('ASC'), raw('>')];
  const after = cursor === undefined ? null : readCursor(cursor);
  const rows = await db.fast.query<{ id: string; state: string; place: string }>`
    SELECT id, state, ${key} AS place FROM tracks
    WHERE type = ${type} AND status = 'present' AND ${trackAccessSql(allowed)}
      ${sourceId === undefined ? empty : sql`AND source_id = ${sourceId}`}
      ${after ? sql`AND (${key}, id) ${beyond} (${after.place}, ${after.id})` : empty}
    ORDER BY ${key} ${direction}, id ${direction} LIMIT ${limit + 1}`;
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    tracks: rows.slice(0, limit).map((row) => JSON.parse(row.state) as TrackState),
    nextCursor: last ? `${last.id}.${Buffer.from(last.place).toString('base64url')}` : null,
  };
}

function readCursor(cursor: string): { id: string; place: string } {
  const [, id, encoded = ''] = /^(\w+)\.([\w-]*)$/.exec(cursor) ?? [];
  const place = Buffer.from(encoded, 'base64url').toString();
  if (id && !place.includes('\0')) return { id, place };
  throw invalid('The cursor is not one that this list gave. Start again without it.');
}

export async function countTracksByType({ prisma }: Database, type?: TrackType): Promise<TypeCount[]> {
  const groups = await prisma.track.groupBy({
    by: ['type', 'sourceId', 'status'],
    where: { type },
    _count: true,
  });
  return groups.map(({ _count, status, ...group }) => ({
    ...group,
    status: status as TrackStatus,
    count: _count,
  }));
}

/** Ids alone, since the tracks of a whole catalogue would not fit in memory. */
export async function trackIdsOfSource(
  { fast }: Database,
  sourceId: string,
  { status, limit = NO_LIMIT }: { status?: TrackStatus; limit?: number },
): Promise<string[]> {
  const rows = await fast.query<{ id: string }>`
    SELECT id FROM tracks WHERE source_id = ${sourceId} AND id <> ${sourceId}
    ${status === undefined ? empty : sql`AND status = ${status}`} LIMIT ${limit}`;
  return rows.map((row) => row.id);
}
