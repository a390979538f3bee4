import { localSourcesOf, type AllowedSources, type Copy, type TrackState } from '@ledgerline/domain';
import { trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { raw } from '../database/sql';
import { loadSources } from '../sources/sources';

type CopyRow = Omit<Copy, 'lossless' | 'isLocal'> & { lossless: number | null; sourceId: string };

const FIELDS_FILLED = ['title', 'artist', 'album', 'genre', 'year', 'track_number', 'NULLIF(has_cover, 0)']
  .map((value) => `CASE WHEN ${value} IS NULL THEN 0 ELSE 1 END`)
  .join(' + ');
const COLUMNS = raw(`id, fingerprint, folded_artist AS "foldedArtist", folded_title AS "foldedTitle",
  duration_ms AS "durationMs", folded_album AS "foldedAlbum", album_id AS "albumId", album_group AS "albumGroup",
  track_number AS "trackNumber", disc_number AS "discNumber", lossless, bits_per_sample AS "bitsPerSample",
  sample_rate AS "sampleRate", bitrate, source_id AS "sourceId", ${FIELDS_FILLED} AS "fieldsFilled",
  added_at AS "addedAt"`);
const SONGS = raw(`tracks WHERE status = 'present' AND type = 'song'`);

/** The present songs that share their fingerprint, or their artist and title, with another. */
export async function loadDuplicateCandidates(db: Database, allowed: AllowedSources): Promise<Copy[]> {
  const localIds = new Set(localSourcesOf(await loadSources(db)).map(({ id }) => id));
  const rows = await db.fast.query<CopyRow>`
    SELECT ${COLUMNS} FROM tracks WHERE ${trackAccessSql(allowed)} AND id IN (
      SELECT id FROM ${SONGS} AND fingerprint IN (
        SELECT fingerprint FROM ${SONGS} GROUP BY fingerprint HAVING COUNT(*) > 1)
      UNION ALL
      SELECT id FROM ${SONGS} AND (folded_artist, folded_title) IN (
        SELECT folded_artist, folded_title FROM ${SONGS} AND folded_artist <> '' AND folded_title <> ''
        GROUP BY folded_artist, folded_title HAVING COUNT(*) > 1))`;
  return rows.map(({ sourceId, ...row }) => ({
    ...row,
    lossless: row.lossless === 1,
    isLocal: localIds.has(sourceId),
  }));
}

/** The merged tracks whose own files are still there. */
export async function loadMergedCopies({ fast }: Database): Promise<TrackState[]> {
  const rows = await fast.query<{ state: string }>`
    SELECT state FROM tracks WHERE status = 'merged-present' ORDER BY sort_key, id`;
  return rows.map((row) => JSON.parse(row.state) as TrackState);
}
