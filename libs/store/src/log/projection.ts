import type { Recorded } from '@ledgerline/domain';
import type { Transaction } from '../database/session';

/** Keeps one read model. It writes only its own table, which has a text `id` as its key. */
export interface Projection {
  table: string;
  /** The result must not depend on how the log is cut into calls. */
  apply(tx: Transaction, events: readonly Recorded[]): Promise<void>;
}
