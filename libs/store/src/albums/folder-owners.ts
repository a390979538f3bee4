import type { AllowedSources, TrackState } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { countRows, raw, sql } from '../database/sql';
import { selectTracks } from '../tracks/load-tracks';
import { sourcesSql } from './group-search';

/** Whether all the music under a folder is of the same album as a track, or is filed under the same artist. */
export async function holdsOnly(
  db: Database,
  owner: 'album' | 'artist',
  track: TrackState,
  folder: string,
): Promise<boolean> {
  const column = raw(owner === 'album' ? 'album_id' : "COALESCE(filed_under, artist, '')");
  // `0` is the character after `/`.
  const under = folder === '' ? raw('true') : sql`path > ${`${folder}/`} AND path < ${`${folder}0`}`;
  const others = sql`SELECT 1 FROM tracks WHERE source_id = ${track.place.sourceId} AND ${under} AND status = 'present'
    AND ${column} <> (SELECT ${column} FROM tracks WHERE id = ${track.id}) LIMIT 1`;
  return (await countRows(db, others)) === 0;
}

/** One track of each of the first albums that are filed under an artist, or else of their songs without an album. */
export async function tracksForPortrait(
  db: Database,
  artistId: string,
  allowed: AllowedSources,
  most: number,
): Promise<TrackState[]> {
  const units = await db.fast.query<{ unit: string }>`
    SELECT unit FROM credits WHERE artist_id = ${artistId} AND (leads = 1 OR album_id IS NULL) AND ${sourcesSql(db, allowed)}
    ORDER BY leads DESC, id LIMIT ${most}`;
  const tracks: TrackState[] = [];
  for (const { unit } of units)
    tracks.push(
      ...(await selectTracks(
        db,
        sql`id IN (SELECT id FROM tracks WHERE album_group = ${unit} UNION SELECT CAST(${unit} AS TEXT)) AND status = 'present' ORDER BY id LIMIT 1`,
      )),
    );
  return tracks;
}
