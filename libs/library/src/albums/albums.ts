import {
  albumNameId,
  cleanText,
  decideRating,
  decideStar,
  fold,
  newBatch,
  notFound,
  userActor,
} from '@ledgerline/domain';
import type { Listening, ListeningEvent } from '@ledgerline/domain';
import {
  allowedSourceIds,
  artistTrackIds,
  countGenres,
  currentIds,
  formerIdsOf,
  idsUnderNames,
  pageAlbums,
  pageArtists,
} from '@ledgerline/store';
import type {
  Album,
  AlbumSearch,
  Artist,
  ArtistSearch,
  CountedPage,
  Database,
  Genre,
  GroupSearch,
  Store,
} from '@ledgerline/store';
import { changeListening } from '../listening/change-listening';
import { selectTrackIds, viewTracks } from '../tracks/find-tracks';
import { searchOf, type TrackFilter } from '../tracks/track-filter';
import type { Track } from '../tracks/track-view';
import { forListeners } from '../use-case';

type Listing<Chosen extends GroupSearch> = Omit<Chosen, 'userId' | 'sourceIds' | 'holding'> & {
  /** Only what this source holds. */
  sourceId?: string;
  /** Only those with a track that this finds. */
  holding?: TrackFilter;
};

export type AlbumListing = Listing<AlbumSearch>;
export type ArtistListing = Listing<ArtistSearch>;

/** Albums and artists are made of the present songs in the user's sources. Without a `limit`, all are listed. */
export async function listAlbums(
  db: Database,
  userId: string,
  listing: AlbumListing = {},
): Promise<CountedPage<Album>> {
  const [artistId] = listing.artistId === undefined ? [] : await currentIds(db, [listing.artistId]);
  return pageAlbums(db, { ...listing, artistId, ...(await scopeOf(db, userId, listing)) });
}

export const browseAlbums = forListeners(({ store }, caller, listing?: AlbumListing) =>
  listAlbums(store, caller.id, listing),
);

export async function listArtists(
  db: Database,
  userId: string,
  listing: ArtistListing = {},
): Promise<CountedPage<Artist>> {
  return pageArtists(db, { ...listing, ...(await scopeOf(db, userId, listing)) });
}

export const browseArtists = forListeners(({ store }, caller, listing?: ArtistListing) =>
  listArtists(store, caller.id, listing),
);

/** Several artists can share a name. */
export async function artistsCalled(db: Database, userId: string, name: string): Promise<Artist[]> {
  const { items } = await listArtists(db, userId, { words: name });
  return items.filter((artist) => fold(artist.name) === fold(name));
}

export const findArtistsCalled = forListeners(({ store }, caller, name: string) =>
  artistsCalled(store, caller.id, name),
);

export const listGenres = forListeners(async ({ store }, caller): Promise<Genre[]> =>
  countGenres(store, await allowedSourceIds(store, caller.id)),
);

/** A former id gives the album that it joined. If the id leads nowhere, the album of the track `following` is given. */
export async function getAlbum(db: Database, userId: string, id: string, following?: string): Promise<Album> {
  const { items } = await listAlbums(db, userId, { ids: [cleanText(id) ?? ''] });
  if (items[0]) return items[0];
  const albumId = (await followed(db, userId, following))?.albumId;
  return albumId ? getAlbum(db, userId, albumId) : refuse('album', id);
}

export const openAlbum = forListeners(({ store }, caller, id: string, following?: string) =>
  getAlbum(store, caller.id, id, following),
);

/** With `following`, as `getAlbum`: the track's first artist. */
export async function getArtist(
  db: Database,
  userId: string,
  id: string,
  following?: string,
): Promise<Artist> {
  const { items } = await listArtists(db, userId, { ids: [cleanText(id) ?? ''] });
  if (items[0]) return items[0];
  const artistId = (await followed(db, userId, following))?.artistIds[0];
  return artistId ? getArtist(db, userId, artistId) : refuse('artist', id);
}

export const openArtist = forListeners(({ store }, caller, id: string, following?: string) =>
  getArtist(store, caller.id, id, following),
);

async function followed(db: Database, userId: string, trackId?: string): Promise<Track | undefined> {
  return trackId ? (await viewTracks(db, [trackId], userId))[0] : undefined;
}

/** The album's other editions, and its copies in other formats, by year. */
export const albumEditions = forListeners(async ({ store }, caller, album: Album): Promise<Album[]> => {
  const nameId = albumNameId(album.artist, album.title);
  const { items } = await listAlbums(store, caller.id, {
    ids: await idsUnderNames(store, [nameId]),
    order: 'year',
  });
  return items.filter(
    ({ id, artist, artistId, title }) =>
      id !== album.id && artistId === album.artistId && albumNameId(artist, title) === nameId,
  );
});

/** By disc and number. */
export const albumTracks = forListeners(async ({ store }, caller, album: Album): Promise<Track[]> => {
  const condition = { kind: 'code', field: 'albumId', comparison: '=', code: album.id } as const;
  return viewTracks(store, await selectTrackIds(store, { condition, sort: [] }, caller.id), caller.id);
});

/** The songs that credit the artist, or whose album is filed under them. */
export const artistTracks = forListeners(async ({ store }, caller, artist: Artist): Promise<Track[]> => {
  const ids = await artistTrackIds(store, await allowedSourceIds(store, caller.id), artist.id);
  return viewTracks(store, ids, caller.id);
});

/** The user's sources, or the one of them that is asked for. Null is every source. */
export async function sourcesInScope(
  db: Database,
  userId: string,
  sourceId?: string,
): Promise<string[] | null> {
  const allowed = await allowedSourceIds(db, userId);
  return sourceId === undefined ? allowed : (allowed ?? [sourceId]).filter((id) => id === sourceId);
}

async function scopeOf(
  db: Database,
  userId: string,
  { sourceId, holding, ids }: Listing<GroupSearch>,
): Promise<Pick<GroupSearch, 'userId' | 'sourceIds' | 'ids'> & { holding: GroupSearch['holding'] }> {
  return {
    userId,
    ids: ids && (await currentIds(db, ids)),
    sourceIds: await sourcesInScope(db, userId, sourceId),
    holding: holding && (await searchOf(db, userId, holding)),
  };
}

function refuse(kind: 'album' | 'artist', id: string): never {
  throw notFound(
    `There is no ${kind} with the id ${JSON.stringify(id)}. "ledgerline ${kind}s" shows the ids.`,
  );
}

export interface Markable {
  kind: 'album' | 'artist';
  id: string;
}

export interface Marked {
  /** What `undo` takes; null when nothing changed. */
  batch: string | null;
}

export const starAlbumOrArtist = forListeners(
  ({ store }, caller, item: Markable, starred: boolean): Promise<Marked> =>
    mark(store, caller.id, item, !starred, (state) => decideStar(state, starred, new Date())),
);

/** Null or 0 clears the rating. */
export const rateAlbumOrArtist = forListeners(
  ({ store }, caller, item: Markable, rating: number | null): Promise<Marked> =>
    mark(store, caller.id, item, !rating, (state) => decideRating(state, rating)),
);

/** Recorded as a track's star and rating are, so that history and undo need nothing more. */
function mark(
  store: Store,
  userId: string,
  item: Markable,
  clears: boolean,
  decide: (state: Listening) => ListeningEvent[],
): Promise<Marked> {
  const origin = newBatch(userActor(userId));
  return store.write(async (tx) => {
    const { id } = await (item.kind === 'album' ? getAlbum : getArtist)(tx, userId, item.id);
    // A mark on a former id would show through a cleared one.
    const ids = [id, ...((clears && (await formerIdsOf(tx, [id])).get(id)) || [])];
    return { batch: (await changeListening(tx, origin, userId, ids, decide)) > 0 ? origin.batch : null };
  });
}
