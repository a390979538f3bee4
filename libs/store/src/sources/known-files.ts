import { setImmediate as nextTurn } from 'node:timers/promises';
import { READER_VERSION, type KnownFile, type Scope } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { listOf, raw, sql, upsertRows, type Sql } from '../database/sql';

export interface FileStamp {
  trackId: string;
  stamp: string;
  inode?: string;
}

type Text = string | null;
type KnownRow = [string, string, string, string, Text, Text, Text, Text, Text, Text, Text, number | null];

const COLUMNS =
  'id, status, source_id, path, raw_path, mount, drive_id, resource_key, fingerprint, stamp, inode, reader';

const PAGE_SIZE = 2000;

/** Reads a page at a time, as SQLite's reads hold up everything else in the process. */
export async function knownFilesIn(
  db: Database,
  sourceId: string,
  scope: Scope,
  pageSize = PAGE_SIZE,
): Promise<KnownFile[]> {
  const known: KnownFile[] = [];
  for (let [path, id] = ['', '']; ; await nextTurn()) {
    const page = await selectKnown(
      db,
      sql`source_id = ${sourceId} AND ${roughlyIn(scope, path)} AND (path > ${path} OR id > ${id})
          ORDER BY path, id LIMIT ${raw(String(pageSize))}`,
    );
    known.push(...page.filter((one) => scope.covers(one.place.path)));
    const last = page[pageSize - 1];
    if (!last) return known;
    [path, id] = [last.place.path, last.trackId];
  }
}

export function knownFilesById(db: Database, trackIds: readonly string[]): Promise<KnownFile[]> {
  return selectKnown(db, sql`id IN ${listOf(db, trackIds)}`);
}

export function knownFilesByFingerprint(db: Database, fingerprints: readonly string[]): Promise<KnownFile[]> {
  return selectKnown(db, sql`fingerprint IN ${listOf(db, fingerprints)} AND type = 'song'`);
}

/** Without `reader`, each file keeps the version that it has. */
export function saveStamps(tx: Transaction, stamps: readonly FileStamp[], reader?: number): Promise<void> {
  const rows = stamps.map(({ trackId, stamp, inode }) => ({
    track_id: trackId,
    stamp,
    inode: inode ?? null,
    ...(reader !== undefined && { reader }),
  }));
  return upsertRows(tx, 'file_stamps', ['track_id'], rows);
}

export async function setReader(tx: Transaction, trackIds: readonly string[], reader: number): Promise<void> {
  if (trackIds.length === 0) return;
  await tx.fast.execute`UPDATE file_stamps SET reader = ${reader} WHERE track_id IN ${listOf(tx, trackIds)}`;
}

/** The stamps of those among the tracks whose files an older reader read last. */
export async function outdatedStamps(
  db: Database,
  trackIds: readonly string[],
): Promise<Map<string, string>> {
  const rows = await db.fast.query<{ track_id: string; stamp: string }>`
    SELECT track_id, stamp FROM file_stamps WHERE track_id IN ${listOf(db, trackIds)} AND reader < ${READER_VERSION}`;
  return new Map(rows.map((row) => [row.track_id, row.stamp]));
}

export async function sourcesWithOutdatedFiles({ fast }: Database): Promise<string[]> {
  const rows = await fast.query<{ source_id: string }>`
    SELECT DISTINCT source_id FROM file_stamps JOIN tracks ON id = track_id
    WHERE reader < ${READER_VERSION} AND status LIKE '%present'`;
  return rows.map((row) => row.source_id);
}

/** For a file that passes from one track to another. */
export async function moveStamp({ fast }: Transaction, fromId: string, toId: string): Promise<void> {
  await fast.execute`DELETE FROM file_stamps WHERE track_id = ${toId}`;
  await fast.execute`UPDATE file_stamps SET track_id = ${toId} WHERE track_id = ${fromId}`;
}

/** The span of paths from `start`, or else the scope's first, to its last. `0` is the character after `/`. */
function roughlyIn(scope: Scope, start: string): Sql {
  if (scope.isWhole) return sql`path >= ${start}`;
  const inOrder = (paths: string[]): string[] =>
    paths.sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  const [first, last] = [inOrder([...scope.paths])[0], inOrder(scope.paths.map((path) => `${path}0`)).at(-1)];
  return sql`path >= ${start || (first ?? '')} AND path < ${last ?? ''}`;
}

/**
 * All rows come as one JSON text, which costs half of what reading them one by one does. A file that a CUE
 * sheet divides is known by its whole track, and not by the parts.
 */
async function selectKnown({ fast, dialect }: Database, condition: Sql): Promise<KnownFile[]> {
  const packed =
    dialect === 'sqlite'
      ? `json_group_array(json_array(${COLUMNS}))`
      : `json_agg(json_build_array(${COLUMNS}))::text`;
  const [all] = await fast.query<{ packed: string | null }>`
    SELECT ${raw(packed)} AS packed
    FROM (SELECT ${raw(COLUMNS)} FROM tracks LEFT JOIN file_stamps ON track_id = id 
          WHERE COALESCE(image_id, id) = id AND ${condition}) AS known`;
  return (JSON.parse(all?.packed ?? '[]') as KnownRow[]).map((row) => {
    const [
      trackId,
      status,
      sourceId,
      path,
      rawPath,
      mount,
      driveId,
      resourceKey,
      fingerprint,
      stamp,
      inode,
      reader,
    ] = row;
    const place = {
      sourceId,
      path,
      rawPath: rawPath ?? undefined,
      mount: mount ?? undefined,
      driveId: driveId ?? undefined,
      resourceKey: resourceKey ?? undefined,
    };
    // To a scan, a merged track's file is like any other.
    return {
      trackId,
      status: status.endsWith('present') ? 'present' : 'missing',
      place,
      fingerprint,
      stamp,
      inode,
      isOutdated: reader !== null && reader < READER_VERSION,
    };
  });
}
