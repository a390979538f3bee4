import type { QuotaLedger } from '@ledgerline/domain';
import { DEFAULT_QUOTAS } from '@ledgerline/google';
import type { Quotas } from '@ledgerline/google';
import { readValue, writeValue } from '@ledgerline/store';
import type { Store } from '@ledgerline/store';
import type { Config } from '../config/config';

export function quotasOf({ driveQuota }: Config): Quotas {
  return { ...DEFAULT_QUOTAS, driveUnits: driveQuota ?? DEFAULT_QUOTAS.driveUnits };
}

/** Counts Google's quotas in the database, so that all processes stay within them together. */
export function sharedQuotaLedger(store: Store): QuotaLedger {
  return {
    update: (key, change) =>
      store.write(async (tx) => {
        const before = await readValue<string>(tx, key);
        const { stored, result } = change(before);
        if (stored !== before) await writeValue(tx, key, stored);
        return result;
      }),
  };
}
