import type { Recorded } from '@ledgerline/domain';
import type { Transaction } from '../database/database';

/** Keeps one read model. It writes only its own tables, each of which has a text `id` as its key. */
export interface Projection {
  table: string;
  /** Sums of that table, which are kept with it. */
  derivedTables?: readonly string[];
  /** The result must not depend on how the log is cut into calls. */
  apply(tx: Transaction, events: readonly Recorded[]): Promise<void>;
}
