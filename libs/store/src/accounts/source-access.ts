import { SOURCELESS_TYPES, type AllowedSources, type Source } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { join, raw, sql, type Sql } from '../database/sql';
import { loadSources } from '../sources/sources';

const IS_SOURCELESS = raw(`tracks.type IN (${SOURCELESS_TYPES.map((type) => `'${type}'`).join(', ')})`);

/** Null means every source: for an admin, for a user who was not limited, and where no user is asking. */
export async function allowedSourceIds({ fast }: Database, userId: string | null): Promise<string[] | null> {
  if (userId === null) return null;
  const [row] = await fast.query<{ source_ids: string | null }>`
    SELECT source_ids FROM users WHERE id = ${userId} AND role <> 'admin'`;
  return parseSourceIds(row?.source_ids ?? null);
}

/** The sources that a user may see, by name. */
export async function loadAllowedSources(db: Database, userId: string | null): Promise<Source[]> {
  return sourcesAmong(await loadSources(db), await allowedSourceIds(db, userId));
}

export function sourcesAmong(sources: Source[], allowed: AllowedSources): Source[] {
  return allowed === null ? sources : sources.filter(({ id }) => allowed.includes(id));
}

/** A condition on a row of `tracks`. Stations, podcasts and catalogue tracks are open to all. */
export function trackAccessSql(allowed: AllowedSources): Sql {
  return allowed === null
    ? raw('true')
    : sql`(${sourceAccessSql(allowed, 'tracks.source_id')} OR ${IS_SOURCELESS})`;
}

/** A condition on any column that holds the id of a source. */
export function sourceAccessSql(allowed: AllowedSources, column: string): Sql {
  if (allowed === null) return raw('true');
  // `|| ''` stops the planner from using this column's index, so that it uses the index of the sort order.
  return allowed.length === 0 ? raw('false') : sql`(${raw(column)} || '') IN (${join(allowed)})`;
}

/** The playlists that stand for playlist files in the sources that a user lacks. */
export async function playlistIdsOutOfReach(db: Database, userId: string): Promise<Set<string>> {
  const allowed = await allowedSourceIds(db, userId);
  if (allowed === null) return new Set();
  const rows = await db.fast.query<{ id: string }>`
    SELECT playlist_id AS id FROM playlist_files
    WHERE playlist_id IS NOT NULL AND NOT ${sourceAccessSql(allowed, 'source_id')}`;
  return new Set(rows.map(({ id }) => id));
}

export function parseSourceIds(stored: string | null): string[] | null {
  return stored === null ? null : (JSON.parse(stored) as string[]);
}

export function storedSourceIds(allowed: AllowedSources): string | null {
  return allowed === null ? null : JSON.stringify(allowed);
}
