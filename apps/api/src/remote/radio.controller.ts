import type { Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { addStation, listStations, removeStation, type LibraryItem } from '@ledgerline/sources';
import { Body, Controller, Delete, Get, Inject, Post, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, PathPart, type Items } from '../http/schemas';
import { libraryItemSchema } from './entries.controller';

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
  @Route(listStations, 'Every radio station', { answers: itemsOf(libraryItemSchema) })
  async list(@SignedIn() caller: Caller): Promise<Items<LibraryItem>> {
    return { items: await listStations(this.library, caller) };
  }

  @Post()
  @Route(addStation, 'Add a radio station', { status: 201, answers: libraryItemSchema })
  @ApiResponse({
    status: 200,
    description: 'The station that has the address already',
    standardSchema: libraryItemSchema,
  })
  async add(
    @SignedIn() caller: Caller,
    @Body({ schema: newStation }) body: z.infer<typeof newStation>,
    @Res() response: Response,
  ): Promise<void> {
    const { station, isNew } = await addStation(this.library, caller, body);
    response.status(isNew ? 201 : 200).json(station);
  }

  @Delete(':id')
  @Route(removeStation, 'Remove a radio station', { status: 204 })
  async remove(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    await removeStation(this.library, caller, id);
  }
}
