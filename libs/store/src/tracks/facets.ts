import { FACET_FIELDS, type Condition, type FacetField } from '@ledgerline/domain';
import { sourceAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { empty, join, listOf, raw, sql, type Sql } from '../database/sql';
import { readCursor, writeCursor } from './cursors';
import { matchingTracksSql, type TrackSearch } from './matching-tracks';
import { searchTrackIds } from './search-tracks';

export interface Totals {
  trackCount: number;
  durationMs: number;
  size: number;
}

export interface FacetValue {
  /** Null for the tracks that have none. */
  value: string | null;
  trackCount: number;
}

export interface FacetPage {
  items: FacetValue[];
  nextCursor: string | null;
}

export interface Subfolder extends Totals {
  name: string;
}

type TotalsRow = Record<'tracks' | 'duration_ms' | 'size', number | null>;

/** One row for each exact spelling, in natural order. */
export async function countFacet(
  db: Database,
  search: TrackSearch,
  field: FacetField,
  pageSize: number,
  cursor?: string,
): Promise<FacetPage> {
  const [place, name] = cursor ? readCursor(cursor, [{ numeric: false }, { numeric: false }]) : [];
  const { from, count } = await countable(db, search);
  const [value, sortKey] = [raw(`COALESCE(${field}, '')`), raw(`MIN(sort_${field})`)];
  const rows = await db.fast.query<{ name: string; place: string; tracks: number }>`
    SELECT ${value} AS name, ${sortKey} AS place, ${count} AS tracks FROM ${from} GROUP BY ${raw(field)}
    ${cursor ? sql`HAVING (${sortKey}, ${value}) > (${place}, ${name})` : empty}
    ORDER BY 2, 1 LIMIT ${pageSize + 1}`;
  const last = rows.length > pageSize ? rows[pageSize - 1] : undefined;
  return {
    items: rows
      .slice(0, pageSize)
      .map((row) => ({ value: row.name || null, trackCount: Number(row.tracks) })),
    nextCursor: last ? writeCursor([last.place, last.name]) : null,
  };
}

export async function sumTracks(db: Database, search: TrackSearch): Promise<Totals> {
  const { from, count } = await countable(db, search);
  const [row] = await db.fast.query<TotalsRow>`SELECT ${totalsSql(count)} FROM ${from}`;
  return totalsOf(row);
}

/** The folders directly under `path` that hold matching tracks. The one with no name is `path` itself. */
export async function sumSubfolders(db: Database, search: TrackSearch, path: string): Promise<Subfolder[]> {
  const rest = `substr(path, ${path === '' ? 1 : [...path].length + 2})`;
  const name = raw(`substr(${rest}, 1, ${db.dialect === 'sqlite' ? 'instr' : 'strpos'}(${rest}, '/'))`);
  const rows = await db.fast.query<TotalsRow & { name: string }>`
    SELECT ${name} AS name, ${totalsSql(raw('COUNT(*)'))} FROM ${await limitedTracksSql(db, search)} GROUP BY 1`;
  return rows.map((row) => ({ name: row.name.slice(0, -1), ...totalsOf(row) }));
}

function totalsSql(count: Sql): Sql {
  return sql`${count} AS tracks, SUM(duration_ms) AS duration_ms, SUM(size) AS size`;
}

function totalsOf(row: TotalsRow | undefined): Totals {
  return {
    trackCount: Number(row?.tracks ?? 0),
    durationMs: Number(row?.duration_ms ?? 0),
    size: Number(row?.size ?? 0),
  };
}

/** `facet_counts` can answer only for present songs that are filtered by facets alone. Anything else counts tracks. */
async function countable(db: Database, search: TrackSearch): Promise<{ from: Sql; count: Sql }> {
  const terms = termsOf(search.selection.condition);
  const isCode = (field: string, code: string): boolean =>
    terms.some(
      (term) => term.kind === 'code' && term.field === field && term.comparison === '=' && term.code === code,
    );
  const picks = terms.flatMap((term) =>
    term.kind === 'text' &&
    term.match === 'equals' &&
    term.folding === 'exact' &&
    FACET_FIELDS.some((field) => field === term.field)
      ? sql`${raw(term.field)} = ${term.text}`
      : [],
  );
  const isReady = isCode('type', 'song') && isCode('status', 'present') && terms.length === picks.length + 2;
  const access = sourceAccessSql(search.allowed, 'source_id');
  return isReady && !search.selection.limit
    ? { from: sql`facet_counts WHERE ${join([access, ...picks], ' AND ')}`, count: raw('SUM(tracks)') }
    : { from: await limitedTracksSql(db, search), count: raw('COUNT(*)') };
}

function termsOf(condition: Condition): Condition[] {
  return condition.kind === 'all' ? condition.of.flatMap(termsOf) : [condition];
}

export async function limitedTracksSql(db: Database, search: TrackSearch): Promise<Sql> {
  if (!search.selection.limit) return matchingTracksSql(db, search);
  return sql`tracks WHERE id IN ${listOf(db, (await searchTrackIds(db, search)).ids)}`;
}
