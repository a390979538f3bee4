import type { QuotaLedger } from '@ledgerline/domain';
import { readValue, writeValue } from '@ledgerline/store';
import type { Store } from '@ledgerline/store';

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
