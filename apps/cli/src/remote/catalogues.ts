import { resolve } from 'node:path';
import { addCatalogue, listCatalogues, removeCatalogue } from '@ledgerline/sources';
import { action } from '../command-context';
import { count } from '../terminal/output';
import { table } from '../terminal/table';

export const add = action(
  async ({ library, caller, answer }, typed: string, flags: { encoding?: string }) => {
    const address = typed.includes('://') ? typed : resolve(typed);
    await answer(await addCatalogue(library, caller, address, flags), ({ id, ...counts }) => {
      const parts = Object.entries(counts).map(([name, amount]) => `${amount.toLocaleString('en')} ${name}`);
      return [`Tracks of the catalogue ${id}: ${parts.join(', ')}.`];
    });
  },
);

export const list = action(async ({ library, caller, answer }) => {
  await answer(await listCatalogues(library, caller), (catalogues) =>
    catalogues.length === 0
      ? ['There is no catalogue yet. Add one with "ledgerline catalogue add FILE".']
      : table(
          ['ID', 'TRACKS', 'MISSING'],
          catalogues.map(({ id, tracks, missing }) => [id, tracks, missing]),
        ),
  );
});

export const remove = action(async ({ library, caller, answer }, name: string) => {
  await answer(await removeCatalogue(library, caller, name), ({ id, removed }) => [
    `Removed the catalogue ${id} and its ${count(removed, 'track')}.`,
  ]);
});
