import type { Caller } from '@ledgerline/domain';
import { LIBRARY, rateAlbumOrArtist, starAlbumOrArtist } from '@ledgerline/library';
import type { Library, Markable, Marked } from '@ledgerline/library';
import { Body, Controller, Delete, Inject, Put } from '@nestjs/common';
import type { Type } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { PathPart } from '../http/schemas';
import { marked, newRating } from './album-schemas';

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
