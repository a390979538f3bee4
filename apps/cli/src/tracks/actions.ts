import { editTrack } from '@ledgerline/library';
import { listAlbums, listArtists } from '@ledgerline/store';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { table } from '../terminal/table';
import { clockTime } from './template';
import { trackTable } from './track-table';

export function edit(command: Command, id: string, fields: Readonly<Record<string, string>>): Promise<void> {
  return withLibrary(command, 'editor', async ({ library, actor, answer }) => {
    const { track, batch } = await editTrack(library.store, actor, id, fields);
    await answer(track, () => [
      ...trackTable([track]),
      batch === null ? 'It already had those values.' : `To take it back: ledgerline undo ${batch}`,
    ]);
  });
}

export function albums(command: Command): Promise<void> {
  return withLibrary(command, 'listener', async ({ library, answer }) => {
    await answer(await listAlbums(library.store), (all) =>
      table(
        ['ID', 'ARTIST', 'ALBUM', 'YEAR', 'TRACKS', 'TIME'],
        all.map((album) => [
          album.id,
          album.artist,
          album.title,
          album.year,
          album.trackCount,
          clockTime(album.durationMs),
        ]),
      ),
    );
  });
}

export function artists(command: Command): Promise<void> {
  return withLibrary(command, 'listener', async ({ library, answer }) => {
    await answer(await listArtists(library.store), (all) =>
      table(
        ['ARTIST', 'ALBUMS', 'TRACKS'],
        all.map((artist) => [artist.name, artist.albumCount, artist.trackCount]),
      ),
    );
  });
}
