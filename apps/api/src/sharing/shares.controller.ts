import type { Caller } from '@ledgerline/domain';
import {
  changeShare,
  createShare,
  LIBRARY,
  listAllShares,
  listOwnShares,
  mayShare,
  revokeShare,
} from '@ledgerline/library';
import type { Library, Share, ShareTerms } from '@ledgerline/library';
import { Body, Controller, Delete, Get, Inject, Patch, Post } from '@nestjs/common';
import type { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { PathPart } from '../http/schemas';
import { newShare, share, shareList, shareTerms } from './share-schemas';

function termsOf({ description, expiresAt }: z.infer<typeof shareTerms>): ShareTerms {
  return { description, expiresAt: expiresAt === undefined ? undefined : new Date(expiresAt) };
}

@Controller('api/shares')
export class SharesController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route(listOwnShares, 'Your share links, the newest first', { answers: shareList })
  async own(@SignedIn() caller: Caller): Promise<z.infer<typeof shareList>> {
    return {
      items: await listOwnShares(this.library, caller),
      enabled: await mayShare(this.library, caller),
    };
  }

  @Get('all')
  @Route(listAllShares, "Everyone's share links", { answers: shareList })
  async all(@SignedIn() caller: Caller): Promise<z.infer<typeof shareList>> {
    return {
      items: await listAllShares(this.library, caller),
      enabled: await mayShare(this.library, caller),
    };
  }

  @Post()
  @Route(createShare, 'Make a link that plays without an account', { status: 201, answers: share })
  create(
    @SignedIn() caller: Caller,
    @Body({ schema: newShare }) body: z.infer<typeof newShare>,
  ): Promise<Share> {
    return createShare(this.library, caller, { kind: body.kind, ids: body.ids, ...termsOf(body) });
  }

  @Patch(':id')
  @Route(changeShare, 'Change the message or the expiry of a link of yours', { answers: share })
  change(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: shareTerms }) body: z.infer<typeof shareTerms>,
  ): Promise<Share> {
    return changeShare(this.library, caller, id, termsOf(body));
  }

  @Delete(':id')
  @Route(revokeShare, "Revoke a link of yours, or as an admin anyone's", { status: 204 })
  revoke(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    return revokeShare(this.library, caller, id);
  }
}
