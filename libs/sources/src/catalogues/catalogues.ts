import { actorOf, groupBy, newBatch, notFound } from '@ledgerline/domain';
import { useCase } from '@ledgerline/library';
import { countTracksByType, withLease } from '@ledgerline/store';
import { forgetContents } from '../remote-tracks/put-remote-tracks';

export const CATALOGUE_LEASE = 'catalogue';

export interface Catalogue {
  id: string;
  tracks: number;
  /** Tracks that it once listed, and no longer does. */
  missing: number;
}

export const listCatalogues = useCase('listener', async ({ store }): Promise<Catalogue[]> => {
  const counts = groupBy(await countTracksByType(store, 'catalogue-track'), ({ sourceId }) => sourceId);
  return [...counts].map(([id, own]) => ({
    id,
    tracks: own.find(({ status }) => status === 'present')?.count ?? 0,
    missing: own.find(({ status }) => status === 'missing')?.count ?? 0,
  }));
});

export const removeCatalogue = useCase(
  'admin',
  async (library, caller, name: string): Promise<{ id: string; removed: number }> => {
    const { store } = library;
    const id = (await listCatalogues(library, caller)).find(
      (catalogue) => catalogue.id === name.toLowerCase(),
    )?.id;
    if (id === undefined) {
      throw notFound(
        `There is no catalogue ${JSON.stringify(name)}.`,
        '"ledgerline catalogue list" shows them.',
      );
    }
    const removed = await withLease(store, CATALOGUE_LEASE, {}, () =>
      forgetContents(store, newBatch(actorOf(caller)), id),
    );
    return { id, removed };
  },
);
