import { localSourcesOf, type AllowedSources, type Copy } from '@ledgerline/domain';
import { trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { raw } from '../database/sql';
import { loadSources } from '../sources/sources';

type Whole = number | null;
type CopyRow = [
  string,
  string | null,
  string,
  string,
  Whole,
  Whole,
  Whole,
  Whole,
  Whole,
  string,
  number,
  string,
];

const FIELDS_FILLED = ['title', 'artist', 'album', 'genre', 'year', 'track_number', 'NULLIF(has_cover, 0)']
  .map((value) => `CASE WHEN ${value} IS NULL THEN 0 ELSE 1 END`)
  .join(' + ');
const COLUMNS = `id, fingerprint, folded_artist, folded_title, duration_ms, lossless, bits_per_sample, sample_rate,
  bitrate, source_id, ${FIELDS_FILLED}, added_at`;
const SONGS = raw(`tracks WHERE status = 'present' AND type = 'song'`);

/** The present songs that share their fingerprint, or their artist and title, with another. */
export async function loadDuplicateCandidates(db: Database, allowed: AllowedSources): Promise<Copy[]> {
  const { fast, dialect } = db;
  const localIds = new Set(localSourcesOf(await loadSources(db)).map(({ id }) => id));
  const packed = raw(dialect === 'sqlite' ? `json_array(${COLUMNS})` : `json_build_array(${COLUMNS})::text`);
  const rows = await fast.query<{ packed: string }>`
    SELECT ${packed} AS packed FROM tracks WHERE ${trackAccessSql(allowed)} AND id IN (
      SELECT id FROM ${SONGS} AND fingerprint IN (
        SELECT fingerprint FROM ${SONGS} GROUP BY fingerprint HAVING COUNT(*) > 1)
      UNION ALL
      SELECT id FROM ${SONGS} AND (folded_artist, folded_title) IN (
        SELECT folded_artist, folded_title FROM ${SONGS} AND folded_artist <> '' AND folded_title <> ''
        GROUP BY folded_artist, folded_title HAVING COUNT(*) > 1))`;
  return rows.map((row) => {
    const [id, fingerprint, foldedArtist, foldedTitle, durationMs, lossless, ...rest] = JSON.parse(
      row.packed,
    ) as CopyRow;
    const [bitsPerSample, sampleRate, bitrate, sourceId, fieldsFilled, addedAt] = rest;
    return {
      id,
      fingerprint,
      foldedArtist,
      foldedTitle,
      durationMs,
      lossless: lossless === 1,
      bitsPerSample,
      sampleRate,
      bitrate,
      isLocal: localIds.has(sourceId),
      fieldsFilled,
      addedAt,
    };
  });
}
