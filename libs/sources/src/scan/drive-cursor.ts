import type { DriveClient } from '@ledgerline/google';
import { readValue, writeValue } from '@ledgerline/store';
import type { Database, Store, Transaction } from '@ledgerline/store';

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
