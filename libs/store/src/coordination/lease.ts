import { setTimeout as sleep } from 'node:timers/promises';
import { LedgerlineError, newId } from '@ledgerline/domain';
import type { Session } from '../database/session';
import type { Store } from '../database/store';
import { HOLD_MS, isAbandoned, newHold, RENEW_MS } from './hold';

const RETRY_MS = 200;

export interface LeaseOptions {
  /** Ends the wait, and is passed on to the work. */
  signal?: AbortSignal;
  /** Called once if another process holds the lease. */
  onWait?: () => void;
}

/** Runs `work` while no other holder of `name` runs, in any process. Its signal aborts if the lease is lost. */
export async function withLease<T>(
  store: Store,
  name: string,
  { signal, onWait }: LeaseOptions,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const holder = newId();
  for (let attempt = 0; !(await acquire(store, name, holder)); attempt++) {
    if (attempt === 0) onWait?.();
    await sleep(RETRY_MS);
    signal?.throwIfAborted();
  }

  const stop = new AbortController();
  const passOn = (): void => stop.abort(signal?.reason);
  signal?.addEventListener('abort', passOn);
  const renewal = setInterval(() => void renew(store, name, holder, stop), RENEW_MS);
  try {
    signal?.throwIfAborted();
    return await work(stop.signal);
  } finally {
    clearInterval(renewal);
    signal?.removeEventListener('abort', passOn);
    // A lease that cannot be released expires.
    await store.write((tx) => tx.prisma.lease.deleteMany({ where: { name, holder } })).catch(() => undefined);
  }
}

export async function isLeaseHeld({ prisma }: Session, name: string): Promise<boolean> {
  const held = await prisma.lease.findUnique({ where: { name } });
  return held !== null && !isAbandoned(held);
}

function acquire(store: Store, name: string, holder: string): Promise<boolean> {
  return store.write(async ({ prisma }) => {
    const held = await prisma.lease.findUnique({ where: { name } });
    if (held && !isAbandoned(held)) return false;
    const mine = { name, holder, ...newHold() };
    await prisma.lease.upsert({ where: { name }, create: mine, update: mine });
    return true;
  });
}

async function renew(store: Store, name: string, holder: string, stop: AbortController): Promise<void> {
  const renewed = await store
    .write((tx) =>
      tx.prisma.lease.updateMany({ where: { name, holder }, data: { expiresAt: Date.now() + HOLD_MS } }),
    )
    .catch(() => ({ count: 0 }));
  if (renewed.count === 0) {
    stop.abort(
      new LedgerlineError(
        'unavailable',
        `The work "${name}" lost its lock in the database, and stopped. Try again.`,
      ),
    );
  }
}
