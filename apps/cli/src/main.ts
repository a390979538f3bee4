import { messageWithHint } from '@ledgerline/domain';
import { CommanderError } from 'commander';
import { version } from '../../../package.json';
import { createProgram } from './program';
import { shieldNegatedTerm } from './tracks/typed-query';
import { tell } from './terminal/output';

const EXIT_FAILED = 1;
const EXIT_USAGE = 2;

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : EXIT_FAILED),
);

try {
  await createProgram(version).parseAsync(process.argv.map(shieldNegatedTerm));
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
  } else {
    if (process.env['LEDGERLINE_DEBUG']) console.error(error);
    tell(`error: ${messageWithHint(error)}`);
    process.exitCode = EXIT_FAILED;
  }
}
