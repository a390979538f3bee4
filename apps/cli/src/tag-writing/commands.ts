import type { Command } from 'commander';

export function addTagWritingCommands(program: Command): void {
  program
    .command('tags')
    .description("change the tags in people's files")
    .command('write [query...]')
    .description("put the library's edits into the local files that match, or into all")
    .option('--dry-run', 'show what would be written, and change nothing')
    .action(async (query: string[], flags: { dryRun?: boolean }, command: Command) =>
      (await import('./actions')).write(command, query, flags.dryRun),
    );
}
