import type { Actor } from '@ledgerline/domain';
import { LIBRARY } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { addStation, listStations, removeStation } from '@ledgerline/sources';
import type { Entry } from '@ledgerline/sources';
import { Body, Controller, Delete, Get, Inject, Param, Post, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { CurrentActor } from '../access/access';
import { entrySchema } from '../entries/entry-schemas';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';

const newStation = z.strictObject({
  url: z.string().describe('The http or https address of the stream, or of a playlist that names it'),
  title: z.string().optional(),
  genre: z.string().optional(),
  homePage: z.string().optional(),
});

@Controller('api/stations')
export class RadioController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route({ role: 'listener', summary: 'Every radio station', answers: itemsOf(entrySchema) })
  async list(): Promise<Items<Entry>> {
    return { items: await listStations(this.library.store) };
  }

  @Post()
  @Route({ role: 'editor', summary: 'Add a radio station', status: 201, answers: entrySchema })
  @ApiResponse({
    status: 200,
    description: 'The station that has the address already',
    standardSchema: entrySchema,
  })
  async add(
    @CurrentActor() actor: Actor,
    @Body({ schema: newStation }) body: z.infer<typeof newStation>,
    @Res() response: Response,
  ): Promise<void> {
    const { station, isNew } = await addStation(this.library.store, actor, body);
    response.status(isNew ? 201 : 200).json(station);
  }

  @Delete(':id')
  @Route({ role: 'editor', summary: 'Remove a radio station', status: 204 })
  async remove(@CurrentActor() actor: Actor, @Param('id', { schema: z.string() }) id: string): Promise<void> {
    await removeStation(this.library.store, actor, id);
  }
}
