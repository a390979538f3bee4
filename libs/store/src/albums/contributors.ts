import { fold, groupBy, sortKey, splitList, unique, usualSpelling } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { trackColumn } from '../tracks/columns';
import { limitedTracksSql } from '../tracks/facets';
import type { TrackSearch } from '../tracks/matching-tracks';

/** Those who have a part in a song without being its artist. */
export const CONTRIBUTOR_ROLES = ['composer', 'conductor'] as const;
export type ContributorRole = (typeof CONTRIBUTOR_ROLES)[number];

export interface Contributor {
  name: string;
  trackCount: number;
  albumCount: number;
  /** An album whose cover can stand for them. */
  coverAlbumId: string | null;
}

interface ContributorRow {
  names: string;
  sort_name: string;
  album_id: string | null;
  tracks: number;
}

/** By sort name, or else by name. A song with two counts for each. */
export async function countContributors(
  db: Database,
  search: TrackSearch,
  role: ContributorRole,
): Promise<Contributor[]> {
  const rows = await db.fast.query<ContributorRow>`
    SELECT COALESCE(${trackColumn(role, '', db)}, '') AS names, album_id,
      ${trackColumn(role, 'sort_', db)} AS sort_name, COUNT(*) AS tracks
    FROM ${await limitedTracksSql(db, search)} AND ${trackColumn(role, '', db)} IS NOT NULL GROUP BY 1, 2, 3`;
  const uses = rows.flatMap((row) => {
    const [names, sortNames] = [splitList(row.names), splitList(row.sort_name)];
    const isPaired = sortNames.length === names.length;
    return names.map((name, at) => ({ name, row, place: isPaired ? sortNames[at] : undefined }));
  });
  return [...groupBy(uses, ({ name }) => fold(name)).values()]
    .map((same) => {
      const name = usualSpelling(same.map((use) => [use.name, Number(use.row.tracks)]));
      const albumIds = unique(same.flatMap(({ row }) => row.album_id ?? [])).sort();
      const tagged = same.flatMap(({ place }) => (place && place !== sortKey(name) ? place : []));
      const trackCount = same.reduce((sum, { row }) => sum + Number(row.tracks), 0);
      return {
        key: `${tagged.sort()[0] ?? sortKey(name)}\0${name}`,
        contributor: { name, trackCount, albumCount: albumIds.length, coverAlbumId: albumIds[0] ?? null },
      };
    })
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ contributor }) => contributor);
}
