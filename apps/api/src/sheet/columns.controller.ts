import type { Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { addColumns, listColumns, type AddedColumns, type SheetColumns } from '@ledgerline/sheet';
import { Body, Controller, Get, Inject, Post } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { syncResult } from './sheet-schemas';

const sheetColumns = z.object({
  tabs: z.array(z.string()).describe('The track tabs, as the last sync saw them'),
  columns: z.array(
    z.object({
      name: z.string(),
      label: z.string(),
      readOnly: z.boolean(),
      tabs: z.array(z.string()).describe('The tabs that have it'),
    }),
  ),
  appUrl: z.string().nullable().describe('Where links lead. Null while they work only on the server'),
}) satisfies z.ZodType<SheetColumns>;

const addRequest = z.strictObject({
  columns: z.array(z.string()).min(1).max(200),
  tab: z.string().optional().describe("A track tab's title. Without it, every track tab"),
});

const addedColumns = z.object({
  added: z.array(z.object({ tab: z.string(), headers: z.array(z.string()) })),
  sync: syncResult,
}) satisfies z.ZodType<AddedColumns>;

@Controller('api/sheet/columns')
export class SheetColumnsController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly signal: AbortSignal,
  ) {}

  @Get()
  @Route(listColumns, 'Every possible column, and the tabs that have it', { answers: sheetColumns })
  list(@SignedIn() caller: Caller): Promise<SheetColumns> {
    return listColumns(this.library, caller);
  }

  @Post()
  @Route(addColumns, 'Add columns to track tabs, and fill them', { answers: addedColumns })
  add(
    @SignedIn() caller: Caller,
    @Body({ schema: addRequest }) request: z.infer<typeof addRequest>,
  ): Promise<AddedColumns> {
    return addColumns(this.library, caller, request, { signal: this.signal });
  }
}
