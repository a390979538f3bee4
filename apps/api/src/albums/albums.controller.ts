import type { Caller } from '@ledgerline/domain';
import {
  albumTracks,
  artistTracks,
  browseAlbums,
  browseArtists,
  LIBRARY,
  listGenres,
  openAlbum,
  openArtist,
  rateAlbumOrArtist,
  starAlbumOrArtist,
} from '@ledgerline/library';
import type {
  Album,
  Artist,
  CountedPage,
  Genre,
  Library,
  Markable,
  Marked,
  Track,
} from '@ledgerline/library';
import { Body, Controller, Delete, Get, Inject, Put, Query, type Type } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, PathPart, type Items } from '../http/schemas';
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
  marked,
  newRating,
  renamingQuery,
} from './album-schemas';

@Controller('api')
export class AlbumsController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('albums')
  @Route(browseAlbums, 'List albums, each counted whole', { answers: albumPage })
  albums(
    @SignedIn() caller: Caller,
    @Query({ schema: albumQuery }) query: z.infer<typeof albumQuery>,
  ): Promise<CountedPage<Album>> {
    const { order, genre, artistId, words, offset, limit } = query;
    const holding = holdingOf({ ...query, genre: undefined });
    return browseAlbums(this.library, caller, { order, genre, artistId, words, offset, limit, holding });
  }

  @Get('albums/:id')
  @Route(openAlbum, 'One album, with its tracks', { answers: albumWithTracks })
  async album(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: renamingQuery }) { following }: z.infer<typeof renamingQuery>,
  ): Promise<Album & { tracks: Track[] }> {
    const album = await openAlbum(this.library, caller, id, following);
    return { ...album, tracks: await albumTracks(this.library, caller, album) };
  }

  @Get('artists')
  @Route(browseArtists, 'List artists, by name', { answers: artistPage })
  artists(
    @SignedIn() caller: Caller,
    @Query({ schema: artistQuery }) query: z.infer<typeof artistQuery>,
  ): Promise<CountedPage<Artist>> {
    const { withOwnAlbums, starred, words, offset, limit } = query;
    const listing = { withOwnAlbums, starred, words, offset, limit, holding: holdingOf(query) };
    return browseArtists(this.library, caller, listing);
  }

  @Get('artists/:id')
  @Route(openArtist, 'One artist, with their albums by year', { answers: artistWithAlbums })
  async artist(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: renamingQuery }) { following }: z.infer<typeof renamingQuery>,
  ): Promise<Artist & { albums: Album[] }> {
    const artist = await openArtist(this.library, caller, id, following);
    const { items } = await browseAlbums(this.library, caller, { artistId: artist.id, order: 'year' });
    return { ...artist, albums: items };
  }

  @Get('artists/:id/tracks')
  @Route(artistTracks, "An artist's songs, in shelf order", { answers: itemsOf(trackSchema) })
  async songs(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: renamingQuery }) { following }: z.infer<typeof renamingQuery>,
  ): Promise<Items<Track>> {
    const { library } = this;
    return { items: await artistTracks(library, caller, await openArtist(library, caller, id, following)) };
  }

  @Get('genres')
  @Route(listGenres, 'Every genre, with counts', { answers: itemsOf(genreSchema) })
  async genres(@SignedIn() caller: Caller): Promise<Items<Genre>> {
    return { items: await listGenres(this.library, caller) };
  }
}

export function marksController(kind: Markable['kind']): Type {
  @Controller(`api/${kind}s/:id`)
  class MarksController {
    constructor(@Inject(LIBRARY) private readonly library: Library) {}

    @Put('star')
    @Route(starAlbumOrArtist, `Star an ${kind}`, { answers: marked })
    star(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Marked> {
      return starAlbumOrArtist(this.library, caller, { kind, id }, true);
    }

    @Delete('star')
    @Route(starAlbumOrArtist, `Take your star off an ${kind}`, { answers: marked })
    unstar(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Marked> {
      return starAlbumOrArtist(this.library, caller, { kind, id }, false);
    }

    @Put('rating')
    @Route(rateAlbumOrArtist, `Rate an ${kind}`, { answers: marked })
    rate(
      @SignedIn() caller: Caller,
      @PathPart('id') id: string,
      @Body({ schema: newRating }) { rating }: z.infer<typeof newRating>,
    ): Promise<Marked> {
      return rateAlbumOrArtist(this.library, caller, { kind, id }, rating);
    }
  }
  // OpenAPI's operation ids are made from the name, and must differ.
  return Object.defineProperty(MarksController, 'name', { value: `${kind}Marks` });
}
