import type { User } from '@ledgerline/domain';
import { LIBRARY, rateOnShelf, starOnShelf } from '@ledgerline/library';
import type { Library, Markable, Marked } from '@ledgerline/library';
import { Body, Controller, Delete, Inject, Param, Put } from '@nestjs/common';
import type { Type } from '@nestjs/common';
import { z } from 'zod';
import { CurrentUser } from '../access/access';
import { Route } from '../http/route';
import { marked, newRating } from './album-schemas';

export function marksController(kind: Markable['kind']): Type {
  @Controller(`api/${kind}s/:id`)
  class MarksController {
    constructor(@Inject(LIBRARY) private readonly library: Library) {}

    @Put('star')
    @Route({ role: 'listener', summary: `Star an ${kind}`, answers: marked })
    star(@CurrentUser() user: User, @Param('id', { schema: z.string() }) id: string): Promise<Marked> {
      return starOnShelf(this.library.store, user.id, { kind, id }, true);
    }

    @Delete('star')
    @Route({ role: 'listener', summary: `Take your star off an ${kind}`, answers: marked })
    unstar(@CurrentUser() user: User, @Param('id', { schema: z.string() }) id: string): Promise<Marked> {
      return starOnShelf(this.library.store, user.id, { kind, id }, false);
    }

    @Put('rating')
    @Route({ role: 'listener', summary: `Rate an ${kind}`, answers: marked })
    rate(
      @CurrentUser() user: User,
      @Param('id', { schema: z.string() }) id: string,
      @Body({ schema: newRating }) { rating }: z.infer<typeof newRating>,
    ): Promise<Marked> {
      return rateOnShelf(this.library.store, user.id, { kind, id }, rating);
    }
  }
  // OpenAPI's operation ids are made from the name, and must differ.
  return Object.defineProperty(MarksController, 'name', { value: `${kind}Marks` });
}
