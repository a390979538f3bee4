import { addStation, listStations, removeStation } from '@ledgerline/sources';
import type { NewStation } from '@ledgerline/sources';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { table } from '../terminal/table';

export type StationFlags = Omit<NewStation, 'url'>;

export function add(command: Command, url: string, flags: StationFlags): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    const { station, isNew } = await addStation(library, caller, { ...flags, url });
    await answer(station, ({ id, title }) => [
      isNew ? `Added "${title}" (${id}).` : `That address is already the station "${title}" (${id}).`,
    ]);
  });
}

export function list(command: Command): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await listStations(library, caller), (stations) =>
      stations.length === 0
        ? ['There are no stations yet. Add one with "ledgerline radio add URL".']
        : table(
            ['ID', 'TITLE', 'GENRE', 'ADDRESS'],
            stations.map(({ id, title, genre, location }) => [id, title, genre, location]),
          ),
    );
  });
}

export function remove(command: Command, station: string): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await removeStation(library, caller, station), ({ title, location }) => [
      `Removed "${title}" (${location}).`,
    ]);
  });
}
