import { addStation, listStations, removeStation, type NewStation } from '@ledgerline/sources';
import { action } from '../command-context';
import { table } from '../terminal/table';

export type StationFlags = Omit<NewStation, 'url'>;

export const add = action(async ({ library, caller, answer }, url: string, flags: StationFlags) => {
  const { station, isNew } = await addStation(library, caller, { ...flags, url });
  await answer(station, ({ id, title }) => [
    isNew ? `Added "${title}" (${id}).` : `That address is already the station "${title}" (${id}).`,
  ]);
});

export const list = action(async ({ library, caller, answer }) => {
  await answer(await listStations(library, caller), (stations) =>
    stations.length === 0
      ? ['There are no stations yet. Add one with "ledgerline radio add URL".']
      : table(
          ['ID', 'TITLE', 'GENRE', 'ADDRESS'],
          stations.map(({ id, title, genre, location }) => [id, title, genre, location]),
        ),
  );
});

export const remove = action(async ({ library, caller, answer }, station: string) => {
  await answer(await removeStation(library, caller, station), ({ title, location }) => [
    `Removed "${title}" (${location}).`,
  ]);
});
