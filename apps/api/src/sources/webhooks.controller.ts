import { forbidden, type Caller } from '@ledgerline/domain';
import {
  createWebhookSecret,
  JOB_QUEUE,
  LIBRARY,
  listWebhookSecrets,
  revokeWebhookSecret,
} from '@ledgerline/library';
import type { Library, NewWebhookSecret, WebhookSecret } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { receiveDriveNotification, requestScan } from '@ledgerline/sources';
import { Body, Controller, Delete, Get, Headers, Inject, Post } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, PathPart, type Items } from '../http/schemas';
import { acceptedScan, scanRequest } from './sources.controller';

const secret = z.object({
  id: z.string(),
  name: z.string(),
  createdAt: z.string(),
  makerId: z.string().nullable().describe('Who made it, if that is known'),
}) satisfies z.ZodType<WebhookSecret>;
const newSecret = z.strictObject({ name: z.string() });

@Controller('api/webhooks')
export class WebhooksController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
  ) {}

  @Post('rescan')
  @Route(requestScan, 'Ask for a scan; a burst of calls becomes one', {
    webhookSecrets: true,
    status: 202,
    answers: acceptedScan,
  })
  rescan(
    @SignedIn() caller: Caller,
    @Body({ schema: scanRequest }) body: z.infer<typeof scanRequest>,
  ): Promise<z.infer<typeof acceptedScan>> {
    return requestScan(this.library, caller, this.queue, body);
  }

  @Post('drive')
  @Route('public', "Takes Drive's push notifications, checked by channel id and token", { status: 204 })
  @ApiHeader({ name: 'X-Goog-Channel-ID', required: true })
  @ApiHeader({ name: 'X-Goog-Channel-Token', required: true })
  async drive(
    @Headers('X-Goog-Channel-ID') channelId: string | undefined,
    @Headers('X-Goog-Channel-Token') token: string | undefined,
  ): Promise<void> {
    if (
      channelId &&
      token &&
      (await receiveDriveNotification(this.library, this.queue, { channelId, token }))
    )
      return;
    throw forbidden('The channel is unknown, or its token is wrong. This route is for Drive.');
  }

  @Get('secrets')
  @Route(listWebhookSecrets, 'Every webhook secret, without its text', { answers: itemsOf(secret) })
  async listSecrets(@SignedIn() caller: Caller): Promise<Items<WebhookSecret>> {
    return { items: await listWebhookSecrets(this.library, caller) };
  }

  @Post('secrets')
  @Route(createWebhookSecret, 'Create a webhook secret, which is shown only this once', {
    status: 201,
    answers: secret.extend({ secret: z.string() }),
  })
  createSecret(
    @SignedIn() caller: Caller,
    @Body({ schema: newSecret }) { name }: z.infer<typeof newSecret>,
  ): Promise<NewWebhookSecret> {
    return createWebhookSecret(this.library, caller, name);
  }

  @Delete('secrets/:id')
  @Route(revokeWebhookSecret, 'Revoke a webhook secret, by its id or name', { status: 204 })
  async revokeSecret(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    await revokeWebhookSecret(this.library, caller, id);
  }
}
