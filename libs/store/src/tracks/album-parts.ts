import {
  artistIdOn,
  artistNameId,
  artistsOf,
  artistSortName,
  creditedNames,
  fold,
  groupBy,
  isAlbumOf,
  isShown,
  musicBrainzArtistId,
  searchableText,
  sortKey,
  sumAlbum,
  summaryOf,
  UNKNOWN_ARTIST,
  usualSpelling,
} from '@ledgerline/domain';
import type { PlacedTrack, TrackState } from '@ledgerline/domain';
import type { Row, Transaction } from '../database/database';
import { insertRows, listOf, raw } from '../database/sql';
import { KEYWORD_SEPARATOR } from './columns';
import { PART_SEPARATOR } from './track-row';

export const PART_TABLES = ['album_parts', 'credits'];

/** Drops the parts of the `stale` groups and lone songs, and sums up `placed`, which holds whole groups. */
export async function writeParts(
  tx: Transaction,
  stale: readonly string[],
  placed: readonly PlacedTrack[],
): Promise<void> {
  for (const table of stale.length > 0 ? PART_TABLES : []) {
    await tx.fast.execute`DELETE FROM ${raw(table)} WHERE unit IN ${listOf(tx, stale)}`;
  }
  const songs = placed.filter(({ track }) => isShown(track) && track.type === undefined);
  const parts = [...groupBy(songs, partIdOf)].flatMap(([id, members]) =>
    members[0] ? rowsOf(id, members[0], members) : [],
  );
  await insertRows(
    tx,
    'album_parts',
    parts.map(({ part }) => part),
  );
  await insertRows(
    tx,
    'credits',
    parts.flatMap(({ credits }) => credits),
  );
}

export function genreKey(genre: string): string {
  return KEYWORD_SEPARATOR + fold(genre) + KEYWORD_SEPARATOR;
}

function partIdOf({ track, group, album }: PlacedTrack): string {
  return album ? `${group}:${album.albumId}` : track.id;
}

function rowsOf(id: string, first: PlacedTrack, members: PlacedTrack[]): { part: Row; credits: Row[] } {
  const albumId = first.album?.albumId ?? null;
  const shared = {
    unit: first.group ?? first.track.id,
    source_id: first.track.place.sourceId,
    album_id: albumId,
  };
  const summary = sumAlbum(
    members.map(({ track, album }) =>
      summaryOf(track, album?.filedUnder ?? artistsOf(track)[0] ?? UNKNOWN_ARTIST),
    ),
  );
  const credits = members.flatMap(({ track, album }) =>
    creditedNames(track, album?.filedUnder ?? null).map((name) => ({ track, name })),
  );
  return {
    part: {
      id,
      ...shared,
      sort_key:
        sortKey(sortNameAmong(members, summary.artist) ?? summary.artist) +
        PART_SEPARATOR +
        sortKey(summary.title),
      sort_title: sortKey(summary.sortName ?? summary.title),
      name: summary.title,
      words: searchableText([
        summary.title,
        summary.sortName,
        summary.artist,
        sortNameAmong(members, summary.artist),
      ]),
      genre_keys: summary.genres.map(([genre]) => genreKey(genre)).join(''),
      year: summary.year,
      added_at: summary.addedAt,
      state: JSON.stringify(summary),
    },
    credits: [...groupBy(credits, ({ track, name }) => artistIdOn(track, name))].map(([artistId, own]) => {
      const name = usualSpelling(own.map((credit) => [credit.name, 1]));
      const sortName = sortNameAmong(own, name);
      const musicBrainzIds = own.flatMap(({ track }) => musicBrainzArtistId(track, artistNameId(name)) ?? []);
      return {
        id: `${id}:${artistId}`,
        ...shared,
        artist_id: artistId,
        name,
        words: searchableText([name, sortName]),
        sort_name: sortName,
        sort_key: sortKey(sortName ?? name),
        tracks: own.length,
        music_brainz_id: musicBrainzIds.sort()[0] ?? null,
        leads: Number(albumId !== null && isAlbumOf(summary, artistId)),
      };
    }),
  };
}

function sortNameAmong(members: readonly { track: TrackState }[], name: string): string | null {
  return members.flatMap(({ track }) => artistSortName(track, name) ?? []).sort()[0] ?? null;
}
