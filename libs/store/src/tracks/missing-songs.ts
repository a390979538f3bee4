import { fold, sortKey, unique, type TrackState } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { join, listOf, sql } from '../database/sql';
import { trackColumn } from './columns';
import { selectTracks } from './load-tracks';

export function loadMissingSongs(db: Database): Promise<TrackState[]> {
  return selectTracks(db, sql`status = 'missing' AND type = 'song' ORDER BY sort_key, id`);
}

/** The present songs that share a fingerprint, a length, a title or a recording id with one of these. */
export function loadSongsLike(db: Database, tracks: readonly TrackState[]): Promise<TrackState[]> {
  const values = tracks.flatMap(({ content, guesses, edits }) => [content?.tags ?? {}, guesses, edits]);
  const texts = (field: 'title' | 'musicBrainzTrackId'): string[] =>
    unique(values.flatMap((one) => one[field] ?? []));
  const fingerprints = tracks.flatMap(({ content }) => content?.fingerprint ?? []);
  const lengths = unique(values.flatMap(({ durationMs }) => durationMs?.toString() ?? []));
  const recordingIds = texts('musicBrainzTrackId').map(fold);
  const recordingId = trackColumn('musicBrainzTrackId', 'folded_', db);
  const likenesses = [
    sql`fingerprint IN ${listOf(db, fingerprints)}`,
    sql`CAST(duration_ms AS TEXT) IN ${listOf(db, lengths)}`,
    sql`sort_title IN ${listOf(db, texts('title').map(sortKey))}`,
    // It has no column, and is slow to get at.
    ...(recordingIds.length > 0 ? [sql`${recordingId} IN ${listOf(db, recordingIds)}`] : []),
  ];
  return selectTracks(
    db,
    sql`status = 'present' AND type = 'song' AND (${join(likenesses, ' OR ')}) ORDER BY id`,
  );
}
