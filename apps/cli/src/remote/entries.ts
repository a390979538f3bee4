import { getLibraryItem, listLibraryItems, listTrackTypes, trackTypeNamed } from '@ledgerline/sources';
import type { Command } from 'commander';
import { action, withLibrary } from '../command-context';
import { table } from '../terminal/table';

export const types = action(async ({ library, caller, answer }) => {
  await answer(await listTrackTypes(library, caller), (all) =>
    table(
      ['TYPE', 'CATEGORY', 'COUNT'],
      all.map(({ type, category, count }) => [type, category, count]),
    ),
  );
});

export function list(command: Command, name: string): Promise<void> {
  const type = trackTypeNamed(name);
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer((await listLibraryItems(library, caller, type, {})).items, (entries) => {
      if (entries.length === 0) return [`There are no entries of the type ${type}.`];
      if (type === 'import-error') return entries.map(({ location, error }) => `${location}: ${error}`);
      return table(
        ['ID', 'ARTIST', 'TITLE', 'LOCATION'],
        entries.map(({ id, artist, title, location }) => [id, artist, title, location]),
      );
    });
  });
}

export const show = action(async ({ library, caller, answer }, id: string) => {
  await answer(await getLibraryItem(library, caller, id), ({ description, ...fields }) => [
    ...Object.entries(fields).flatMap(([name, value]) => (value === null ? [] : `${name}: ${value}`)),
    ...(description === null ? [] : ['', ...description.split('\n')]),
  ]);
});
