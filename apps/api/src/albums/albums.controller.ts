import type { User } from '@ledgerline/domain';
import {
  albumTracks,
  artistTracks,
  getAlbum,
  getArtist,
  LIBRARY,
  listAlbums,
  listArtists,
  listGenres,
} from '@ledgerline/library';
import type { Library, Track } from '@ledgerline/library';
import type { Album, Artist, Genre, ShelfPage } from '@ledgerline/store';
import { Controller, Get, Inject, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { CurrentUser } from '../access/access';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';
import { trackSchema } from '../tracks/track-schemas';
import {
  albumPage,
  albumQuery,
  albumWithTracks,
  artistPage,
  artistQuery,
  artistWithAlbums,
  genreSchema,
  holdingOf,
  renamingQuery,
} from './album-schemas';

@Controller('api')
export class AlbumsController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('albums')
  @Route({ role: 'listener', summary: 'List albums, each counted whole', answers: albumPage })
  albums(
    @CurrentUser() user: User,
    @Query({ schema: albumQuery }) query: z.infer<typeof albumQuery>,
  ): Promise<ShelfPage<Album>> {
    const { order, genre, artistId, words, offset, limit } = query;
    const holding = holdingOf({ ...query, genre: undefined }, user.id);
    return listAlbums(this.library.store, user.id, { order, genre, artistId, words, offset, limit, holding });
  }

  @Get('albums/:id')
  @Route({ role: 'listener', summary: 'One album, with its tracks', answers: albumWithTracks })
  async album(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
    @Query({ schema: renamingQuery }) { following }: z.infer<typeof renamingQuery>,
  ): Promise<Album & { tracks: Track[] }> {
    const album = await getAlbum(this.library.store, user.id, id, following);
    return { ...album, tracks: await albumTracks(this.library.store, user.id, album) };
  }

  @Get('artists')
  @Route({ role: 'listener', summary: 'List artists, by name', answers: artistPage })
  artists(
    @CurrentUser() user: User,
    @Query({ schema: artistQuery }) query: z.infer<typeof artistQuery>,
  ): Promise<ShelfPage<Artist>> {
    const { withOwnAlbums, starred, words, offset, limit } = query;
    const listing = { withOwnAlbums, starred, words, offset, limit, holding: holdingOf(query, user.id) };
    return listArtists(this.library.store, user.id, listing);
  }

  @Get('artists/:id')
  @Route({ role: 'listener', summary: 'One artist, with their albums by year', answers: artistWithAlbums })
  async artist(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
    @Query({ schema: renamingQuery }) { following }: z.infer<typeof renamingQuery>,
  ): Promise<Artist & { albums: Album[] }> {
    const artist = await getArtist(this.library.store, user.id, id, following);
    const { items } = await listAlbums(this.library.store, user.id, { artistId: artist.id, order: 'year' });
    return { ...artist, albums: items };
  }

  @Get('artists/:id/tracks')
  @Route({ role: 'listener', summary: "An artist's songs, in shelf order", answers: itemsOf(trackSchema) })
  async songs(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
    @Query({ schema: renamingQuery }) { following }: z.infer<typeof renamingQuery>,
  ): Promise<Items<Track>> {
    const { store } = this.library;
    return { items: await artistTracks(store, user.id, await getArtist(store, user.id, id, following)) };
  }

  @Get('genres')
  @Route({ role: 'listener', summary: 'Every genre, with counts', answers: itemsOf(genreSchema) })
  async genres(@CurrentUser() user: User): Promise<Items<Genre>> {
    return { items: await listGenres(this.library.store, user.id) };
  }
}
