import { groupOfAlbum, type Caller } from '@ledgerline/domain';
import {
  albumEditions,
  albumTracks,
  artistTracks,
  browseAlbums,
  browseArtists,
  browseContributors,
  type Contributor,
  LIBRARY,
  listGenres,
  mergeAlbums,
  openAlbum,
  openArtist,
  rateAlbumOrArtist,
  renameArtist,
  splitAlbum,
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
  Regrouped,
  RenamedArtist,
  Track,
} from '@ledgerline/library';
import { Body, Controller, Delete, Get, Inject, Post, Put, Query, type Type } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, PathPart, type Items } from '../http/schemas';
import { filterOf, filterQuery, trackSchema } from '../tracks/track-schemas';
import {
  albumPage,
  albumQuery,
  albumsToMerge,
  albumWithTracks,
  artistPage,
  artistQuery,
  artistWithAlbums,
  contributorSchema,
  genreSchema,
  holdingOf,
  marked,
  newArtistName,
  newRating,
  regrouped,
  renamedArtist,
  renamingQuery,
  tracksToSplit,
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
  @Route(openAlbum, 'One album, with its tracks and its other editions', { answers: albumWithTracks })
  async album(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: renamingQuery }) { following }: z.infer<typeof renamingQuery>,
  ): Promise<Album & { tracks: Track[]; editions: Album[] }> {
    const album = await openAlbum(this.library, caller, id, following);
    const tracks = await albumTracks(this.library, caller, album);
    return { ...album, tracks, editions: await albumEditions(this.library, caller, album) };
  }

  @Post('albums/merge')
  @Route(mergeAlbums, 'Join albums into the first', { answers: regrouped })
  merge(
    @SignedIn() caller: Caller,
    @Body({ schema: albumsToMerge }) { albumIds }: z.infer<typeof albumsToMerge>,
  ): Promise<Regrouped> {
    return mergeAlbums(this.library, caller, albumIds);
  }

  @Post('albums/split')
  @Route(splitAlbum, 'Make some tracks of an album an album of their own', { answers: regrouped })
  split(
    @SignedIn() caller: Caller,
    @Body({ schema: tracksToSplit }) { trackIds }: z.infer<typeof tracksToSplit>,
  ): Promise<Regrouped> {
    return splitAlbum(this.library, caller, trackIds);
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
  ): Promise<z.infer<typeof artistWithAlbums>> {
    const artist = await openArtist(this.library, caller, id, following);
    const { items } = await browseAlbums(this.library, caller, { artistId: artist.id, order: 'year' });
    return { ...artist, albums: items.map((album) => ({ ...album, group: groupOfAlbum(album, artist.id) })) };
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

  @Post('artists/:id/rename')
  @Route(renameArtist, 'Rename an artist wherever they are credited', { answers: renamedArtist })
  rename(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: newArtistName }) { name }: z.infer<typeof newArtistName>,
  ): Promise<RenamedArtist> {
    return renameArtist(this.library, caller, id, name);
  }

  @Get('composers')
  @Route(browseContributors, 'The composers of the matching tracks, with counts', {
    answers: itemsOf(contributorSchema),
  })
  async composers(
    @SignedIn() caller: Caller,
    @Query({ schema: filterQuery }) query: z.infer<typeof filterQuery>,
  ): Promise<Items<Contributor>> {
    return { items: await browseContributors(this.library, caller, 'composer', filterOf(query)) };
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
