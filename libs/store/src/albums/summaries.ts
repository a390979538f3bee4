import { albumNameId, editionNames, groupBy, sumAlbum, unique, type AlbumSummary } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { listOf } from '../database/sql';
import { sourcesSql, type GroupSearch } from './group-search';

type Sources = GroupSearch['sourceIds'];

/** What these sources hold of each album. */
export async function loadSummaries(
  db: Database,
  sourceIds: Sources,
  ids: readonly string[],
): Promise<Map<string, AlbumSummary>> {
  const rows = await db.fast.query<{ album_id: string; state: string }>`
    SELECT album_id, state FROM album_parts WHERE album_id IN ${listOf(db, ids)} AND ${sourcesSql(db, sourceIds)}`;
  const summaries = new Map<string, AlbumSummary>();
  for (const [id, own] of groupBy(rows, (row) => row.album_id)) {
    const parts = own.map((row) => JSON.parse(row.state) as AlbumSummary);
    summaries.set(id, parts.length === 1 && parts[0] ? parts[0] : sumAlbum(parts));
  }
  return summaries;
}

/** The ids that albums of these names have or had, for each name that was ever given another id than its own. */
export async function idsUnderNames(db: Database, nameIds: readonly string[]): Promise<string[]> {
  const rows = await db.fast.query<{ name_id: string; filed_id: string }>`
    SELECT DISTINCT name_id, filed_id FROM filings WHERE name_id IN ${listOf(db, nameIds)}`;
  return unique(rows.flatMap((row) => [row.name_id, row.filed_id]));
}

/** By id, for those of the albums that may have other editions. Only editions in these sources count. */
export async function loadEditionNames(
  db: Database,
  sourceIds: Sources,
  albums: readonly AlbumSummary[],
): Promise<Map<string, string | null>> {
  const nameIdOf = ({ artist, title }: AlbumSummary): string => albumNameId(artist, title);
  const ids = await idsUnderNames(db, albums.map(nameIdOf));
  if (ids.length === 0) return new Map();
  const oldestFirst = [...(await loadSummaries(db, sourceIds, ids))].sort(([id, one], [otherId, other]) =>
    one.addedAt + id < other.addedAt + otherId ? -1 : 1,
  );
  const families = groupBy(oldestFirst, ([, album]) => `${album.artistId} ${nameIdOf(album)}`);
  return new Map(
    [...families.values()].flatMap((family) => {
      const names = editionNames(family.map(([, album]) => album));
      return family.map(([id], at) => [id, names[at] ?? null] as const);
    }),
  );
}
