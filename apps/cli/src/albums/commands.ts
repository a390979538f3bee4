import type { Command } from 'commander';

export function addAlbumCommands(program: Command): void {
  const album = program.command('album').description('join or part albums; "albums" lists them');
  album
    .command('merge <album-id...>')
    .description("join albums into the first, with everyone's stars and ratings")
    .action(async (ids: string[], _: unknown, command: Command) =>
      (await import('./actions')).merge(command, ids),
    );
  album
    .command('split <track-id...>')
    .description('make some tracks of an album an album of their own')
    .action(async (ids: string[], _: unknown, command: Command) =>
      (await import('./actions')).split(command, ids),
    );
  program
    .command('artist')
    .description('correct an artist; "artists" lists them')
    .command('rename')
    .description('replace a name wherever it is credited; files are not touched')
    .argument('<old>', "the artist's name or id")
    .argument('<new>', 'if an artist has this name, the two become one')
    .action(async (old: string, name: string, _: unknown, command: Command) =>
      (await import('./actions')).rename(command, old, name),
    );
}
