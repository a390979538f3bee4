import { groupBy, LedgerlineError, newBatch } from '@ledgerline/domain';
import type { Actor } from '@ledgerline/domain';
import { countEntries, withLease } from '@ledgerline/store';
import type { Database, Store } from '@ledgerline/store';
import { forgetContents } from '../entries/forget-entries';

export const CATALOGUE_LEASE = 'catalogue';

export interface Catalogue {
  id: string;
  tracks: number;
  /** Tracks that it once listed, and no longer does. */
  missing: number;
}

export async function listCatalogues(db: Database): Promise<Catalogue[]> {
  const counts = groupBy(await countEntries(db, 'catalogue-track'), ({ sourceId }) => sourceId);
  return [...counts].map(([id, own]) => ({
    id,
    tracks: own.find(({ status }) => status === 'present')?.count ?? 0,
    missing: own.find(({ status }) => status === 'missing')?.count ?? 0,
  }));
}

export async function removeCatalogue(
  store: Store,
  actor: Actor,
  name: string,
): Promise<{ id: string; removed: number }> {
  const id = (await listCatalogues(store)).find((catalogue) => catalogue.id === name.toLowerCase())?.id;
  if (id === undefined) {
    throw new LedgerlineError(
      'not-found',
      `There is no catalogue ${JSON.stringify(name)}. "ledgerline catalogue list" shows them.`,
    );
  }
  const removed = await withLease(store, CATALOGUE_LEASE, {}, () =>
    forgetContents(store, newBatch(actor), id),
  );
  return { id, removed };
}
