import {
  artistNameId,
  groupBy,
  sumAlbum,
  sumReleaseFacts,
  UNKNOWN_ALBUM,
  UNKNOWN_ARTIST,
} from '@ledgerline/domain';
import { loadLooseSongs } from '@ledgerline/store';
import type { Album, Artist, CountedPage, Database, LooseSong } from '@ledgerline/store';
import { albumTracks, listAlbums, listArtists, sourcesInScope } from '../albums/albums';
import type { AlbumListing, ArtistListing } from '../albums/albums';
import { viewTracks } from '../tracks/find-tracks';
import type { Track } from '../tracks/track-view';
import { forListeners } from '../use-case';

/*
 * Many apps reach a song only through an artist and an album. So for them, each artist's songs that are on
 * no album make a loose album, which lists give after the real ones.
 */

const LOOSE_PREFIX = 'loose-';
const PLAIN_ORDERS = new Set<AlbumListing['order']>([undefined, 'name', 'artist', 'newest', 'random']);

export function looseAlbumId(artistId: string): string {
  return LOOSE_PREFIX + artistId;
}

/** Whom apps are given for the songs that name no artist. */
export function unknownArtistId(): string {
  return artistNameId(UNKNOWN_ARTIST);
}

export function isLooseAlbum(albumId: string): boolean {
  return albumId.startsWith(LOOSE_PREFIX);
}

export const listAppAlbums = forListeners(
  async ({ store }, caller, listing: AlbumListing): Promise<Album[]> => {
    const { ids, artistId, order, words, genre, sourceId, limit } = listing;
    const page = await listAlbums(store, caller.id, listing);
    const isPlain = artistId !== undefined || (PLAIN_ORDERS.has(order) && !words && genre === undefined);
    if (!isPlain || page.items.length === limit || ids?.some(isLooseAlbum) === false) return page.items;
    const looseAlbums = [...(await looseSongsByArtist(store, caller.id, sourceId))]
      .filter(([id]) => id === (artistId ?? id) && (ids?.includes(looseAlbumId(id)) ?? true))
      .map(([id, songs]) => looseAlbum(id, songs));
    return continued(page, looseAlbums, listing);
  },
);

export const listAppArtists = forListeners(
  async ({ store }, caller, listing: ArtistListing): Promise<Artist[]> => {
    const { ids, words, starred, withOwnAlbums, sourceId } = listing;
    const page = await listArtists(store, caller.id, listing);
    const isPlain = !words && !starred;
    if (!isPlain && page.items.length === 0) return [];
    const loose = await looseSongsByArtist(store, caller.id, sourceId);
    const wanted = isPlain ? [...loose.keys()].filter((id) => ids?.includes(id) ?? true) : [];
    const unlisted = await unlistedArtists(store, caller.id, { sourceId, withOwnAlbums, ids: wanted });
    return continued(page, unlisted, listing).map((artist) => {
      if (!loose.has(artist.id)) return artist;
      const coverAlbumId = artist.coverAlbumId ?? looseAlbumId(artist.id);
      return { ...artist, albumCount: artist.albumCount + 1, coverAlbumId };
    });
  },
);

export const appAlbumTracks = forListeners(async (library, caller, album: Album): Promise<Track[]> => {
  const { store } = library;
  if (!isLooseAlbum(album.id)) return albumTracks(library, caller, album);
  const songs = (await looseSongsByArtist(store, caller.id)).get(album.artistId) ?? [];
  const ids = songs.map((song) => song.trackId);
  return (await viewTracks(store, ids, caller.id)).sort((a, b) => a.location.localeCompare(b.location));
});

async function looseSongsByArtist(
  db: Database,
  userId: string,
  sourceId?: string,
): Promise<Map<string, LooseSong[]>> {
  const sourceIds = await sourcesInScope(db, userId, sourceId);
  return groupBy(await loadLooseSongs(db, sourceIds), (song) => song.artistId);
}

/** Those of `ids` whom the listing leaves out, having no album of their own or no name at all. */
async function unlistedArtists(
  db: Database,
  userId: string,
  listing: ArtistListing & { ids: string[] },
): Promise<Artist[]> {
  const { ids, withOwnAlbums } = listing;
  const unknownId = unknownArtistId();
  const asked = { ...listing, ids: withOwnAlbums ? ids : ids.filter((id) => id === unknownId) };
  if (asked.ids.length === 0) return [];
  const listed = new Set((await listArtists(db, userId, asked)).items.map(({ id }) => id));
  const rest = asked.ids.filter((id) => !listed.has(id));
  const { items } = await listArtists(db, userId, { ...listing, ids: rest, withOwnAlbums: false });
  if (!rest.includes(unknownId) || items.some(({ id }) => id === unknownId)) return items;
  const blank = {
    sortName: null,
    musicBrainzId: null,
    trackCount: 0,
    albumCount: 0,
    coverAlbumId: null,
    rating: null,
    starredAt: null,
  };
  return [...items, { id: unknownId, name: UNKNOWN_ARTIST, ...blank }];
}

function looseAlbum(artistId: string, songs: readonly LooseSong[]): Album {
  const summary = sumAlbum(songs);
  return {
    ...summary,
    ...sumReleaseFacts([]),
    id: looseAlbumId(artistId),
    title: UNKNOWN_ALBUM,
    artistId,
    genres: summary.genres.map(([name]) => name),
    edition: null,
    ...{ year: null, compilation: false, rating: null, starredAt: null, playCount: 0, lastPlayedAt: null },
  };
}

/** The page of a list that goes on with `more`. */
function continued<Item>(
  { items, total }: CountedPage<Item>,
  more: readonly Item[],
  { offset = 0, limit = Infinity }: { offset?: number; limit?: number },
): Item[] {
  return [...items, ...more.slice(Math.max(0, offset - total))].slice(0, limit);
}
