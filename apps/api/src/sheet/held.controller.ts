import { SLIP_KINDS, type Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { listHolds, listInvalidCells, resetInvalidCells, resolveHolds } from '@ledgerline/sheet';
import type { HoldView, InvalidCellView, Resolution } from '@ledgerline/sheet';
import { Body, Controller, Get, Inject, Post } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { itemsOf, type Items } from '../http/schemas';
import { cell, resolution, selection } from './sheet-schemas';

const selectionRequest = z.strictObject({ ids: selection });
type SelectionRequest = z.infer<typeof selectionRequest>;

const hold = z.object({
  id: z.string(),
  kind: z.enum(SLIP_KINDS),
  tab: z.string(),
  at: z.string(),
  summary: z.string().describe('What seems to have happened'),
  total: z.int().describe('How many cells are held. `cells` has the first 1,000'),
  cells: z.array(
    z.object({
      cell: z.string(),
      column: z.string(),
      field: z.string().nullable(),
      trackId: z.string().nullable(),
      title: z.string().nullable(),
      before: cell.nullable(),
      after: cell.nullable(),
    }),
  ),
}) satisfies z.ZodType<HoldView>;

const invalidCell = z.object({
  id: z.string(),
  tab: z.string(),
  cell: z.string(),
  trackId: z.string(),
  title: z.string().nullable(),
  field: z.string(),
  value: cell,
  libraryValue: cell.nullable(),
  reason: z.string(),
}) satisfies z.ZodType<InvalidCellView>;

@Controller('api/sheet')
export class HeldController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly signal: AbortSignal,
  ) {}

  @Get('held')
  @Route(listHolds, 'The changes in the Sheet that look like slips', { answers: itemsOf(hold) })
  async held(@SignedIn() caller: Caller): Promise<Items<HoldView>> {
    return { items: await listHolds(this.library, caller) };
  }

  @Post('held/accept')
  @Route(resolveHolds, 'Take held changes into the library', { answers: resolution })
  accept(
    @SignedIn() caller: Caller,
    @Body({ schema: selectionRequest }) { ids }: SelectionRequest,
  ): Promise<Resolution> {
    return resolveHolds(this.library, caller, ids, 'accept', { signal: this.signal });
  }

  @Post('held/reject')
  @Route(resolveHolds, 'Put held cells back as they were', { answers: resolution })
  reject(
    @SignedIn() caller: Caller,
    @Body({ schema: selectionRequest }) { ids }: SelectionRequest,
  ): Promise<Resolution> {
    return resolveHolds(this.library, caller, ids, 'reject', { signal: this.signal });
  }

  @Get('invalid')
  @Route(listInvalidCells, 'The cells that hold no valid value', { answers: itemsOf(invalidCell) })
  async invalid(@SignedIn() caller: Caller): Promise<Items<InvalidCellView>> {
    return { items: await listInvalidCells(this.library, caller) };
  }

  @Post('invalid/reset')
  @Route(resetInvalidCells, "Put the library's values back into invalid cells", {
    answers: z.object({ reset: z.int() }),
  })
  reset(
    @SignedIn() caller: Caller,
    @Body({ schema: selectionRequest }) { ids }: SelectionRequest,
  ): Promise<{ reset: number }> {
    return resetInvalidCells(this.library, caller, ids, { signal: this.signal });
  }
}
