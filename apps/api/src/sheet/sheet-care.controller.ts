import type { Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import {
  CHECK_OUTCOMES,
  ignoreColumns,
  listSheetPeople,
  LONGEST_LAG_SECONDS,
  MOST_ADDRESSES,
  selfTestSheet,
  SHEET_ACCESS,
  shareSheet,
  unshareSheet,
} from '@ledgerline/sheet';
import type { SelfTestReport, SheetPerson } from '@ledgerline/sheet';
import { Body, Controller, Get, Inject, Post } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { itemsOf, type Items } from '../http/schemas';

const people = itemsOf(
  z.object({
    email: z.string().nullable().describe('Null for a whole domain, or anyone with the link'),
    name: z.string(),
    access: z.enum(SHEET_ACCESS),
    removable: z.boolean(),
  }) satisfies z.ZodType<SheetPerson>,
);
const addresses = z.strictObject({ emails: z.array(z.string().max(4000)).min(1).max(MOST_ADDRESSES) });

const selfTestRequest = z.strictObject({
  address: z.string().optional().describe('A spare spreadsheet, which a service account needs'),
  waitSeconds: z
    .int()
    .min(0)
    .max(LONGEST_LAG_SECONDS)
    .default(20)
    .describe('How long to wait for Drive to tell of a change'),
});
const selfTestReport = z.object({
  ok: z.boolean(),
  checks: z.array(
    z.object({
      name: z.string(),
      assumption: z.string(),
      outcome: z.enum(CHECK_OUTCOMES),
      detail: z.string().nullable(),
    }),
  ),
  leftBehind: z.string().nullable().describe('A scratch spreadsheet that could not be tidied up'),
}) satisfies z.ZodType<SelfTestReport>;

@Controller('api/sheet')
export class SheetCareController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly signal: AbortSignal,
  ) {}

  @Get('people')
  @Route(listSheetPeople, 'Who the spreadsheet is shared with', { answers: people })
  async people(@SignedIn() caller: Caller): Promise<Items<SheetPerson>> {
    return { items: await listSheetPeople(this.library, caller) };
  }

  @Post('share')
  @Route(shareSheet, 'Let Google accounts edit the spreadsheet', { answers: people })
  async share(
    @SignedIn() caller: Caller,
    @Body({ schema: addresses }) { emails }: z.infer<typeof addresses>,
  ): Promise<Items<SheetPerson>> {
    return { items: await shareSheet(this.library, caller, emails) };
  }

  @Post('unshare')
  @Route(unshareSheet, 'Take the spreadsheet away from Google accounts', { answers: people })
  async unshare(
    @SignedIn() caller: Caller,
    @Body({ schema: addresses }) { emails }: z.infer<typeof addresses>,
  ): Promise<Items<SheetPerson>> {
    return { items: await unshareSheet(this.library, caller, emails) };
  }

  @Post('ignore-columns')
  @Route(ignoreColumns, 'Stop reporting the columns that are not synced', {
    answers: z.object({ ignored: z.int() }),
  })
  ignoreColumns(@SignedIn() caller: Caller): Promise<{ ignored: number }> {
    return ignoreColumns(this.library, caller, { signal: this.signal });
  }

  @Post('selftest')
  @Route(selfTestSheet, 'Try what a sync assumes of Google, in a scratch spreadsheet', {
    answers: selfTestReport,
  })
  selfTest(
    @SignedIn() caller: Caller,
    @Body({ schema: selfTestRequest }) request: z.infer<typeof selfTestRequest>,
  ): Promise<SelfTestReport> {
    return selfTestSheet(this.library, caller, { ...request, signal: this.signal });
  }
}
