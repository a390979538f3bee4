import { isIPv6 } from 'node:net';
import {
  ADDRESS_LIMIT,
  chargeAttempt,
  fold,
  NAME_LIMIT,
  TooManyAttempts,
  waitBeforeAttempt,
} from '@ledgerline/domain';
import type { AttemptLimit } from '@ledgerline/domain';
import { loadSignInDebts, saveSignInDebt } from '@ledgerline/store';
import type { Database, Store, Transaction } from '@ledgerline/store';
import { digestOf } from '../secrets/bearer-secrets';

/** Something that failures are counted against, in the database that all processes share. */
export interface Counter {
  key: string;
  limit: AttemptLimit;
}

const IPV6_GROUPS = 8;
const IPV6_NETWORK_GROUPS = 4;

/** Each way of signing in has its own count, so a phone with a revoked password keeps nobody from the web app. */
export function addressCounter(door: 'web' | 'app', address: string): Counter {
  return { key: `${door}:${networkOf(address)}`, limit: ADDRESS_LIMIT };
}

/** The name is hashed, because people type their password into the name box. */
export function nameCounter(name: string): Counter {
  return { key: `name:${digestOf(fold(name))}`, limit: NAME_LIMIT };
}

/** One home or phone holds a whole IPv6 network of 64 bits. */
export function networkOf(address: string): string {
  if (!isIPv6(address)) return address;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const zeros = Array.from({ length: IPV6_GROUPS - head.length - tail.length }, () => '0');
  const groups = [...head, ...zeros, ...tail].slice(0, IPV6_NETWORK_GROUPS);
  return `${groups.map((group) => parseInt(group, 16).toString(16)).join(':')}::/64`;
}

/** Gives each counter with the time at which its failures are forgiven. */
export async function requireAttemptLeft(
  db: Database,
  counters: readonly Counter[],
): Promise<(Counter & { paidAt: number })[]> {
  const debts = await debtsOf(db, counters);
  const waitMs = Math.max(...debts.map(({ limit, paidAt }) => waitBeforeAttempt(limit, paidAt, Date.now())));
  if (waitMs > 0) throw new TooManyAttempts('There were too many failed sign-ins.', waitMs);
  return debts;
}

/** Counts one failure, or refuses when there were too many. */
export async function spendAttempt(store: Store, counters: readonly Counter[]): Promise<void> {
  // Asked first without the write lock, which a flood of refusals must not hold.
  await requireAttemptLeft(store, counters);
  await store.write(async (tx) => {
    for (const { key, limit, paidAt } of await requireAttemptLeft(tx, counters)) {
      await saveSignInDebt(tx, key, chargeAttempt(limit, paidAt, Date.now()));
    }
  });
}

/** Gives back that one attempt and no more, or a member could wipe out their guesses at another's password. */
export async function refundAttempt(tx: Transaction, counters: readonly Counter[]): Promise<void> {
  for (const { key, limit, paidAt } of await debtsOf(tx, counters)) {
    await saveSignInDebt(tx, key, paidAt - limit.forgiveMs);
  }
}

async function debtsOf(
  db: Database,
  counters: readonly Counter[],
): Promise<(Counter & { paidAt: number })[]> {
  const keys = counters.map(({ key }) => key);
  const debts = await loadSignInDebts(db, keys);
  return counters.map((counter) => ({ ...counter, paidAt: debts.get(counter.key) ?? 0 }));
}
