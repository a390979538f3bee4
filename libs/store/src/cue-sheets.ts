import { groupBy, trackStream, unique, type CueFile, type TrackState } from '@ledgerline/domain';
import type { Database, Transaction } from './database/database';
import { empty, listOf, raw, sql, type Sql } from './database/sql';
import { selectTracks } from './tracks/load-tracks';
import type { RowStatus } from './tracks/track-row';

/** A CUE sheet that is a file of a source, as it was last read. */
export interface KnownSheet {
  id: string;
  sourceId: string;
  path: string;
  stamp: string;
  /** Where its audio may lie. */
  folders: string[];
  /** Its tracks are not recorded yet. */
  isPending: boolean;
}

export async function loadCueSheets({ fast }: Database): Promise<KnownSheet[]> {
  const rows = await fast.query<
    Omit<KnownSheet, 'folders' | 'isPending'> & { folders: string; pending: number }
  >`
    SELECT id, source_id AS "sourceId", path, stamp, folders, pending FROM cue_sheets`;
  return rows.map(({ folders, pending, ...row }) => ({
    ...row,
    folders: JSON.parse(folders) as string[],
    isPending: pending === 1,
  }));
}

export async function loadCueFiles(
  db: Database,
  ids: readonly string[],
): Promise<{ path: string; files: CueFile[] }[]> {
  if (ids.length === 0) return [];
  const rows = await db.fast.query<{ path: string; files: string }>`
    SELECT path, files FROM cue_sheets WHERE id IN ${listOf(db, ids)}`;
  return rows.map(({ path, files }) => ({ path, files: JSON.parse(files) as CueFile[] }));
}

export async function saveCueSheet(
  tx: Transaction,
  { isPending, ...sheet }: KnownSheet,
  files: readonly CueFile[],
): Promise<void> {
  const row = {
    ...sheet,
    folders: JSON.stringify(sheet.folders),
    files: JSON.stringify(files),
    pending: Number(isPending),
  };
  await tx.prisma.cueSheet.upsert({ where: { id: row.id }, create: row, update: row, select: { id: true } });
}

/** For when the tracks of every sheet are recorded, and those of the sheets that are gone are withdrawn. */
export async function settleCueSheets(tx: Transaction, goneIds: readonly string[]): Promise<void> {
  await tx.fast.execute`DELETE FROM cue_sheets WHERE id IN ${listOf(tx, goneIds)}`;
  await tx.fast.execute`UPDATE cue_sheets SET pending = 0 WHERE pending = 1`;
}

export interface TrackPlace {
  id: string;
  sourceId: string;
  path: string;
  status: RowStatus;
  /** Set on a part, and on a file that is divided or has a sheet inside, where it is its own id. */
  imageId: string | null;
}

const PLACE = raw('id, source_id AS "sourceId", path, status, image_id AS "imageId"');

export function imagesAndParts({ fast }: Database): Promise<TrackPlace[]> {
  return fast.query`SELECT ${PLACE} FROM tracks WHERE image_id IS NOT NULL`;
}

/** The songs that have an event after this position of the log. */
export function songsChangedAfter({ fast }: Database, position: number): Promise<TrackPlace[]> {
  const prefix = trackStream('');
  return fast.query`
    SELECT ${PLACE} FROM tracks WHERE type = 'song' AND id IN (
      SELECT substr(stream, ${raw(String(prefix.length + 1))}) FROM events
      WHERE position > ${position} AND stream LIKE ${`${prefix}%`})`;
}

/** `0` is the character after `/`. */
function under(sourceId: string, folder: string): Sql {
  return sql`source_id = ${sourceId} ${folder === '' ? empty : sql`AND path > ${`${folder}/`} AND path < ${`${folder}0`}`}`;
}

export async function pathsUnder({ fast }: Database, sourceId: string, folder: string): Promise<string[]> {
  const rows = await fast.query<{ path: string }>`SELECT path FROM tracks WHERE ${under(sourceId, folder)}`;
  return rows.map(({ path }) => path);
}

/** The tracks of the files directly in a folder, whatever their status, without their parts. */
export function loadFilesIn(db: Database, sourceId: string, folder: string): Promise<TrackState[]> {
  const rest = raw(`substr(path, ${folder === '' ? 1 : [...folder].length + 2})`);
  return selectTracks(
    db,
    sql`${under(sourceId, folder)} AND ${rest} NOT LIKE '%/%' AND COALESCE(image_id, id) = id ORDER BY path, id`,
  );
}

/** In the order of their audio. Missing and merged ones too. */
export async function loadParts(db: Database, imageIds: readonly string[]): Promise<TrackState[]> {
  if (imageIds.length === 0) return [];
  const parts = await selectTracks(
    db,
    sql`image_id IN ${listOf(db, imageIds)} AND image_id <> id ORDER BY id`,
  );
  return parts.sort((a, b) => (a.content?.span?.start ?? 0) - (b.content?.span?.start ?? 0));
}

/** The ids in the order given, with the present parts of each divided file in its place. */
export async function withParts(db: Database, trackIds: readonly string[]): Promise<string[]> {
  const partsOf = await partIdsOf(db, trackIds);
  return trackIds.flatMap((id) => partsOf.get(id) ?? id);
}

/** The present parts of those among the tracks that are divided, each as the track that stands for it. */
export async function partIdsOf(
  db: Database,
  trackIds: readonly string[],
): Promise<Map<string | undefined, string[]>> {
  const parts = (await loadParts(db, unique(trackIds))).filter(({ status }) => status === 'present');
  const byImage = [...groupBy(parts, ({ place }) => place.imageId)];
  return new Map(
    byImage.map(([imageId, own]) => [imageId, own.map(({ id, mergedInto }) => mergedInto ?? id)]),
  );
}
