import { LedgerlineError, sameData, type Tab } from '@ledgerline/domain';
import { GoogleError } from '@ledgerline/google';
import { confirmLease } from '@ledgerline/store';
import type { WriteWatcher } from './spreadsheet';
import type { SyncContext } from './sync-context';

/** A write was not sent, because the reading that it was planned from is out of date. */
export class StaleReading extends LedgerlineError {
  constructor() {
    super('conflict', 'The Sheet changed while a write waited for Google. Try again.');
  }
}

/** Lets a write go only while this process holds the lease and, after any wait, the tabs are as they were read. */
export class WriteGuard implements WriteWatcher {
  hasSent = false;

  constructor(
    private readonly context: Pick<SyncContext, 'store' | 'spreadsheet' | 'signal'>,
    /** Null if they were read only in part, so that any wait calls for a new plan. */
    private readonly tabs: readonly Tab[] | null,
  ) {}

  async beforeSend(isLate: boolean): Promise<void> {
    const { store, signal } = this.context;
    if (isLate && (this.hasSent || !(await this.isUnchanged()))) throw new StaleReading();
    await store.write((tx) => confirmLease(tx, signal));
  }

  onSent(): void {
    this.hasSent = true;
  }

  private async isUnchanged(): Promise<boolean> {
    if (!this.tabs) return false;
    try {
      const fresh = await this.context.spreadsheet.read(this.tabs);
      return this.tabs.every(({ grid }, at) => sameData(grid, fresh[at]?.grid));
    } catch (error) {
      // The read has had its own retries, and must not get the write's as well.
      if (error instanceof GoogleError && error.fault !== 'cancelled') return false;
      throw error;
    }
  }
}
