import type { Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { addCatalogue, listCatalogues, removeCatalogue } from '@ledgerline/sources';
import type { Catalogue, CatalogueSummary } from '@ledgerline/sources';
import { Body, Controller, Delete, Get, Inject, Post } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { itemsOf, PathPart, pathText, type Items } from '../http/schemas';

const count = z.int();
const catalogue = z.object({ id: z.string(), tracks: count, missing: count }) satisfies z.ZodType<Catalogue>;
const summary = z.object({
  id: z.string(),
  added: count,
  updated: count,
  unchanged: count,
  missing: count,
  skipped: count,
}) satisfies z.ZodType<CatalogueSummary>;
const newCatalogue = z.strictObject({
  address: pathText.describe('An http or https address, or the absolute path of a file on the server'),
});

@Controller('api/catalogues')
export class CataloguesController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly stopping: AbortSignal,
  ) {}

  @Get()
  @Route(listCatalogues, 'The catalogues in the library', { answers: itemsOf(catalogue) })
  async list(@SignedIn() caller: Caller): Promise<Items<Catalogue>> {
    return { items: await listCatalogues(this.library, caller) };
  }

  @Post()
  @Route(addCatalogue, 'Add or update the Magnatune catalogue, and wait for it', { answers: summary })
  add(
    @SignedIn() caller: Caller,
    @Body({ schema: newCatalogue }) { address }: z.infer<typeof newCatalogue>,
  ): Promise<CatalogueSummary> {
    return addCatalogue(this.library, caller, address, { signal: this.stopping });
  }

  @Delete(':id')
  @Route(removeCatalogue, 'Remove a catalogue and all its tracks', { status: 204 })
  async remove(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    await removeCatalogue(this.library, caller, id);
  }
}
