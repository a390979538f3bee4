import { allOf, anyOf, bareSpelling, type Condition, type NearName } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { matchingTracksSql, type TrackSearch } from '../tracks/matching-tracks';
import { sourcesSql } from './group-search';

const MOST_TITLES = 2000;
const SHORTEST_END = 3;

/** Every artist's and album's name, those with most tracks first, and the titles that may be near some words. */
export async function namesToCompare(
  db: Database,
  songs: TrackSearch,
  words: readonly string[],
): Promise<NearName[]> {
  const inSources = sourcesSql(db, songs.allowed);
  const artists = await db.fast.query<{ name: string }>`
    SELECT name FROM credits WHERE ${inSources} GROUP BY name ORDER BY SUM(tracks) DESC, name`;
  const albums = await db.fast.query<{ name: string }>`
    SELECT DISTINCT name FROM album_parts WHERE album_id IS NOT NULL AND ${inSources} ORDER BY name`;
  const titles = await titlesLike(db, songs, bareSpelling(words.join(' ')).split(' '));
  return [
    ...artists.map(({ name }): NearName => ({ kind: 'artist', name })),
    ...albums.map(({ name }): NearName => ({ kind: 'album', name })),
    ...titles.map((name): NearName => ({ kind: 'title', name })),
  ];
}

/** A slip leaves one half of a word whole, which the word index can find. */
async function titlesLike(db: Database, songs: TrackSearch, words: readonly string[]): Promise<string[]> {
  const ends = words
    .map((word) => [...word])
    .filter(({ length }) => length >= SHORTEST_END)
    .map((letters) => {
      const length = Math.max(SHORTEST_END, Math.floor((letters.length - 1) / 2));
      return anyOf(
        ...[letters.slice(0, length), letters.slice(-length)].map((end): Condition => ({
          kind: 'text',
          field: 'title',
          match: 'contains',
          text: end.join(''),
          folding: 'rhythmbox',
        })),
      );
    });
  if (ends.length === 0) return [];
  const selection = { condition: allOf(songs.selection.condition, ...ends), sort: [] };
  const rows = await db.fast.query<{ title: string }>`
    SELECT DISTINCT title FROM ${await matchingTracksSql(db, { ...songs, selection })} LIMIT ${MOST_TITLES}`;
  return rows.map(({ title }) => title).sort();
}
