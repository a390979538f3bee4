import { TEXT_FIELDS, type Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { applyProposals, dismissProposals, listProposals, PROPOSAL_KINDS } from '@ledgerline/upkeep';
import type { Proposal, TidyOutcome } from '@ledgerline/upkeep';
import { Body, Controller, Get, Inject, Post } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, type Items } from '../http/schemas';

const proposal = z.object({
  id: z.string().describe('It changes when the changes do'),
  kind: z.enum(PROPOSAL_KINDS),
  summary: z.string(),
  changes: z.array(
    z.object({ trackId: z.string(), field: z.enum(TEXT_FIELDS), from: z.string(), to: z.string() }),
  ),
}) satisfies z.ZodType<Proposal>;

const choice = z.strictObject({ ids: z.array(z.string()).min(1) });
const outcome = z.object({ changed: z.int(), batch: z.string().nullable() }) satisfies z.ZodType<TidyOutcome>;

@Controller('api/tidy')
export class TidyController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route(listProposals, 'Proposed corrections, such as of tags in an old code page', {
    answers: itemsOf(proposal),
  })
  async list(@SignedIn() caller: Caller): Promise<Items<Proposal>> {
    return { items: await listProposals(this.library, caller) };
  }

  @Post('apply')
  @Route(applyProposals, 'Make proposed corrections, as one batch', { answers: outcome })
  apply(
    @SignedIn() caller: Caller,
    @Body({ schema: choice }) { ids }: z.infer<typeof choice>,
  ): Promise<TidyOutcome> {
    return applyProposals(this.library, caller, ids);
  }

  @Post('dismiss')
  @Route(dismissProposals, 'Keep the tracks as they are, and do not ask again', { answers: outcome })
  dismiss(
    @SignedIn() caller: Caller,
    @Body({ schema: choice }) { ids }: z.infer<typeof choice>,
  ): Promise<TidyOutcome> {
    return dismissProposals(this.library, caller, ids);
  }
}
