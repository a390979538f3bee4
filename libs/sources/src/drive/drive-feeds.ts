import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { messageWithHint, newId } from '@ledgerline/domain';
import type { DriveClient } from '@ledgerline/google';
import { readSettings, type Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { readValue, writeValue, type Database, type Store, type Transaction } from '@ledgerline/store';

/** A changes feed: a shared drive's id, or null for the account's own. */
export type Feed = string | null;

const keyOf = (feed: Feed): string => `drive.cursor.${feed ?? 'account'}`;

export function readCursor(db: Database, feed: Feed): Promise<string | null> {
  return readValue<string>(db, keyOf(feed));
}

export function saveCursor(tx: Transaction, feed: Feed, cursor: string): Promise<void> {
  return writeValue(tx, keyOf(feed), cursor);
}

/** Taken before a full scan, so that what changes during the scan is not missed. */
export async function startCursor(
  store: Store,
  drive: DriveClient,
  feed: Feed,
  signal: AbortSignal,
): Promise<void> {
  if ((await readCursor(store, feed)) !== null) return;
  const cursor = await drive.getStartPageToken(feed ?? undefined, signal);
  await store.write((tx) => saveCursor(tx, feed, cursor));
}

interface Channel {
  id: string;
  feed: Feed;
  address: string;
  tokenDigest: string;
  /** Null until Drive has confirmed the channel. */
  resourceId: string | null;
  renewAt: number;
}

const KEY = 'drive.channels';
const ROUTE = '/api/webhooks/drive';
const WANTED_LIFE_MS = 24 * 3_600_000;
const RETRY_AFTER_MS = 10 * 60_000;
const GATHERING_MS = 500;

/** Keeps one push channel for each feed while a public address is set. If that fails, polling still finds every change. */
export async function keepChannelsOpen(
  library: Library,
  drive: DriveClient,
  feeds: readonly Feed[],
  signal: AbortSignal,
): Promise<void> {
  const { store, log } = library;
  const publicUrl = (await readSettings(store))['server.publicUrl'];
  const address = publicUrl + ROUTE;
  const wanted = publicUrl === '' ? [] : feeds;
  const channels = await readChannels(store);
  const current = channels.filter(
    (one) => wanted.includes(one.feed) && one.address === address && one.renewAt > Date.now(),
  );
  const warn = (error: unknown): void => {
    signal.throwIfAborted();
    log.warn(
      {},
      `Drive's push notifications could not be set up, so changes are found by polling: ${messageWithHint(error)}`,
    );
  };

  // Drive renews no channel, so the new one is opened before the old one is stopped.
  for (const feed of wanted.filter((one) => !current.some((channel) => channel.feed === one))) {
    await openChannel(store, drive, feed, address, signal).catch(warn);
  }
  for (const { id, resourceId } of channels.filter((one) => !current.includes(one))) {
    if (resourceId !== null) await drive.stopChannel({ id, resourceId }, signal).catch(warn);
    await replaceChannel(store, id, null);
  }
}

/** A notification says nothing but "look", so it only prompts a poll. False for one that is not ours. */
export async function receiveDriveNotification(
  library: Library,
  queue: JobQueue,
  { channelId, token }: { channelId: string; token: string },
): Promise<boolean> {
  const channel = (await readChannels(library.store)).find((one) => one.id === channelId);
  if (!channel || !timingSafeEqual(Buffer.from(digestOf(token)), Buffer.from(channel.tokenDigest)))
    return false;
  await queue.enqueue({ name: 'scan.poll-drive', data: {} }, { delayMs: GATHERING_MS });
  return true;
}

async function openChannel(
  store: Store,
  drive: DriveClient,
  feed: Feed,
  address: string,
  signal: AbortSignal,
): Promise<void> {
  const pageToken = await readCursor(store, feed);
  if (pageToken === null) return;
  const [id, token, now] = [newId(), randomBytes(32).toString('base64url'), Date.now()];
  const channel = {
    id,
    feed,
    address,
    tokenDigest: digestOf(token),
    resourceId: null,
    renewAt: now + RETRY_AFTER_MS,
  };
  // Stored first, as the first notification can arrive before the answer does.
  await replaceChannel(store, id, channel);
  const request = {
    pageToken,
    driveId: feed ?? undefined,
    id,
    address,
    token,
    expiresAt: now + WANTED_LIFE_MS,
  };
  const { resourceId, expiresAt } = await drive.watchChanges(request, signal);
  await replaceChannel(store, id, { ...channel, resourceId, renewAt: (now + expiresAt) / 2 });
}

async function readChannels(db: Database): Promise<Channel[]> {
  return (await readValue<Channel[]>(db, KEY)) ?? [];
}

function replaceChannel(store: Store, id: string, channel: Channel | null): Promise<void> {
  return store.write(async (tx) => {
    const others = (await readChannels(tx)).filter((one) => one.id !== id);
    await writeValue(tx, KEY, channel ? [...others, channel] : others);
  });
}

function digestOf(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}
