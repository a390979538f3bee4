import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, newId, unavailable } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import type { Store } from '../database/store';

const RETRY_MS = 200;
const RELEASE_RETRY_MS = 1000;

export interface LeaseOptions {
  /** Ends the wait, and is passed on to the work. */
  signal?: AbortSignal;
  /** Called once if another process holds the lease. */
  onWait?: () => void;
}

/** The leases of this process, by the signal that their work was given. */
const held = new WeakMap<AbortSignal, { name: string; holder: string }>();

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
    // It waits by reading, which leaves the write lock to the holder.
    do {
      await sleep(RETRY_MS);
      signal?.throwIfAborted();
    } while (await isLeaseHeld(store, name));
  }

  const stop = new AbortController();
  held.set(stop.signal, { name, holder });
  const passOn = (): void => stop.abort(signal?.reason);
  signal?.addEventListener('abort', passOn);
  const renewal = setInterval(() => void renew(store, name, stop), RENEW_MS);
  try {
    signal?.throwIfAborted();
    return await work(stop.signal);
  } finally {
    clearInterval(renewal);
    signal?.removeEventListener('abort', passOn);
    await release(store, name, holder, Date.now() + HOLD_MS);
  }
}

/** After a failure it keeps trying in the background, so that an outage does not hold others up until the expiry. */
async function release(store: Store, name: string, holder: string, expiresAt: number): Promise<void> {
  if (!store.isOpen || Date.now() > expiresAt) return;
  await store
    .write((tx) => tx.prisma.lease.deleteMany({ where: { name, holder } }))
    .catch(() => setTimeout(() => void release(store, name, holder, expiresAt), RELEASE_RETRY_MS).unref());
}

export async function isLeaseHeld({ prisma }: Database, name: string): Promise<boolean> {
  const lease = await prisma.lease.findUnique({ where: { name } });
  return lease !== null && !isAbandoned(lease);
}

function acquire(store: Store, name: string, holder: string): Promise<boolean> {
  return store.write(async (tx) => {
    if (await isLeaseHeld(tx, name)) return false;
    const lease = { name, holder, ...newHold() };
    await tx.prisma.lease.upsert({ where: { name }, create: lease, update: lease });
    return true;
  });
}

/** Renews the lease that gave this signal, or throws. A process that was frozen may lose a lease before its signal says so. */
export async function confirmLease({ prisma }: Transaction, signal: AbortSignal): Promise<void> {
  const where = held.get(signal);
  if (!where) throw new Error('The signal is not that of a lease.');
  const { count } = await prisma.lease.updateMany({ where, data: { expiresAt: Date.now() + HOLD_MS } });
  if (count === 0) throw lost(where.name);
}

function renew(store: Store, name: string, stop: AbortController): Promise<void> {
  return store.write((tx) => confirmLease(tx, stop.signal)).catch(() => stop.abort(lost(name)));
}

function lost(name: string): Error {
  return unavailable(`The work "${name}" lost its lock in the database, and stopped. Try again.`);
}

export const HOLD_MS = 60_000;
export const RENEW_MS = 10_000;

/** Which process holds a lease or a job, and until when unless it renews. */
export interface Hold {
  machine: string;
  pid: number;
  expiresAt: number;
}

export function newHold(): Hold {
  return { machine: thisMachine(), pid: process.pid, expiresAt: Date.now() + HOLD_MS };
}

export function isAbandoned({ machine, pid, expiresAt }: Hold): boolean {
  return expiresAt <= Date.now() || (machine === thisMachine() && !isRunning(pid));
}

/** Containers can share a host name and still not see each other's processes. */
function thisMachine(): string {
  try {
    return `${hostname()} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return hostname();
  }
}

/** A holder that was killed on this machine need not be waited for. */
function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}
