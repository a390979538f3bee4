import { request as httpRequest } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { StandInClock } from '../server/bookkeeping';
import { driveError, isLoopback, json, type Answer } from '../server/messages';
import { newDriveId } from './items';

export interface StandInChannel {
  id: string;
  resourceId: string;
  address: string;
  token: string | undefined;
  driveId: string | undefined;
  expiresAt: number;
}

export interface Delivery {
  channelId: string;
  state: 'sync' | 'change';
  /** Null if nothing answered. */
  status: number | null;
}

const HOUR_MS = 3_600_000;
const RESOURCE_URI = 'https://www.googleapis.com/drive/v3/changes';
const RETRIED_STATUSES = [500, 502, 503, 504];
const TRIES = 3;

const watchBody = z.object({
  id: z.string().min(1).max(64),
  type: z.literal('web_hook'),
  address: z.string().startsWith('https://'),
  token: z.string().max(256).optional(),
  expiration: z.coerce.number().optional(),
});
const stopBody = z.object({ id: z.string(), resourceId: z.string() });

/** Push notifications. They only ever go to loopback: an address that is not routed there gets none. */
export class Channels {
  /** The longest life that a channel is granted. */
  maxLifetimeMs = 7 * 24 * HOUR_MS;
  readonly deliveries: Delivery[] = [];

  private readonly open = new Map<string, StandInChannel>();
  private readonly usedIds = new Set<string>();
  private readonly routes = new Map<string, string>();
  private readonly due = new Set<StandInChannel>();
  private messageNumber = 1;

  constructor(private readonly clock: StandInClock) {}

  /** Delivers to `loopbackUrl` what is addressed to `publicUrl` or to a path under it. */
  route(publicUrl: string, loopbackUrl: string): void {
    if (!isLoopback(loopbackUrl))
      throw new Error(`Notifications go only to loopback, not to ${loopbackUrl}.`);
    this.routes.set(publicUrl.replace(/\/$/, ''), loopbackUrl.replace(/\/$/, ''));
  }

  /** Those that are neither stopped nor expired. */
  active(): StandInChannel[] {
    return [...this.open.values()].filter(({ expiresAt }) => expiresAt > this.clock.now());
  }

  stopAll(): void {
    this.open.clear();
  }

  watch(body: unknown, driveId: string | undefined): Answer {
    const { data } = watchBody.safeParse(body);
    if (!data) return driveError(400, 'badRequest', 'A channel needs an id, a type and an HTTPS address.');
    const { id, address, token } = data;
    if (this.usedIds.has(id)) return driveError(400, 'channelIdNotUnique', `Channel id ${id} not unique`);
    const now = this.clock.now();
    const expiresAt = Math.min(data.expiration ?? now + HOUR_MS, now + this.maxLifetimeMs);
    const channel = { id, resourceId: newDriveId(), address, token, driveId, expiresAt };
    this.usedIds.add(id);
    this.open.set(id, channel);
    void this.notify(channel, 'sync', 1);
    const { resourceId } = channel;
    return json({
      kind: 'api#channel',
      id,
      resourceId,
      resourceUri: RESOURCE_URI,
      token,
      expiration: `${expiresAt}`,
    });
  }

  stop(body: unknown): Answer {
    const { data } = stopBody.safeParse(body);
    const channel = this.active().find(
      ({ id, resourceId }) => id === data?.id && resourceId === data.resourceId,
    );
    if (!channel) return driveError(404, 'notFound', `Channel '${data?.id}' not found`);
    this.open.delete(channel.id);
    return { status: 204 };
  }

  /** Changes made in one go share a notification. */
  announceChange(driveId: string | undefined): void {
    for (const channel of this.active()) {
      if (channel.driveId !== driveId || this.due.has(channel)) continue;
      this.due.add(channel);
      setImmediate(() => {
        this.due.delete(channel);
        void this.notify(channel, 'change', (this.messageNumber += 3));
      });
    }
  }

  private async notify(channel: StandInChannel, state: Delivery['state'], number: number): Promise<void> {
    const { address } = channel;
    const [from, to] = [...this.routes].find(([prefix]) => `${address}/`.startsWith(`${prefix}/`)) ?? [];
    if (from === undefined) return;
    const headers = {
      'Content-Type': 'application/json; utf-8',
      'Content-Length': '0',
      'X-Goog-Channel-ID': channel.id,
      'X-Goog-Channel-Expiration': new Date(channel.expiresAt).toUTCString(),
      'X-Goog-Message-Number': String(number),
      'X-Goog-Resource-ID': channel.resourceId,
      'X-Goog-Resource-State': state,
      'X-Goog-Resource-URI': RESOURCE_URI,
      ...(channel.token && { 'X-Goog-Channel-Token': channel.token }),
    };
    for (let tries = 1; tries <= TRIES && this.open.has(channel.id); tries++) {
      const status = await post(to + address.slice(from.length), headers);
      this.deliveries.push({ channelId: channel.id, state, status });
      if (status === null || !RETRIED_STATUSES.includes(status)) return;
      await sleep(20 * tries, undefined, { ref: false });
    }
  }
}

function post(url: string, headers: Record<string, string>): Promise<number | null> {
  return new Promise((resolve) => {
    httpRequest(url, { method: 'POST', headers, agent: false }, (response) => {
      response.resume();
      resolve(response.statusCode ?? null);
    })
      .on('error', () => resolve(null))
      .end();
  });
}
