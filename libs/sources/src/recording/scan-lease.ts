import { withLease } from '@ledgerline/store';
import type { LeaseOptions, Store } from '@ledgerline/store';

export const SCAN_LEASE = 'scan';

/** One scan at a time in all processes: two at once could each add the same new file. */
export function withScanLease<T>(
  store: Store,
  options: LeaseOptions,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return withLease(store, SCAN_LEASE, options, work);
}
