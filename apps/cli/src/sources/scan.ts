import { setFlagsFromString } from 'node:v8';
import { describeCounts, messageWithHint, unavailable } from '@ledgerline/domain';
import { ownSources } from '@ledgerline/library';
import { prepareDiskReads, prepareWalk } from '@ledgerline/media';
import { scanNow } from '@ledgerline/sources';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { onStopSignal } from '../terminal/input';
import { tell } from '../terminal/output';
import { ProgressBar } from '../terminal/progress-bar';
import { placeAddress } from './address';

export interface ScanFlags {
  verbose?: boolean;
  full?: boolean;
  allowEmpty?: boolean;
}

const PROBLEMS_SHOWN = 20;

const V8_FLAGS = [
  // A scan keeps two cores busy and is soon over, so the compilers' deeper work costs more than it gains.
  '--no-turbo-inlining',
  '--wasm-tiering-budget=2000000000',
  // Left alone, V8 lets the heap grow to four times what is in use before it collects.
  '--heap-growing-percent=50',
];

export function scan(command: Command, paths: readonly string[], flags: ScanFlags): Promise<void> {
  for (const flag of V8_FLAGS) setFlagsFromString(flag);
  prepareWalk();
  if (paths.length > 0) prepareDiskReads();
  return withLibrary(command, async ({ library, caller, answer }) => {
    const addresses = await Promise.all(paths.map((path) => placeAddress(library, caller, path)));
    if (addresses.length === 0 && (await ownSources(library, caller)).length === 0) {
      tell('There are no sources yet. "ledgerline scan FOLDER" adds one.');
    }
    const stopped = unavailable('The scan was stopped. What it had read is kept; scan again to go on.');
    const signal = onStopSignal(stopped);
    signal.addEventListener('abort', () => library.google.close());

    const bar = new ProgressBar('Reading');
    let problems = 0;
    const { counts, shortfalls } = await scanNow(library, caller, addresses, {
      signal,
      reread: flags.full,
      allowEmpty: flags.allowEmpty,
      onWait: () => tell('Waiting for another scan to finish.'),
      onAdded: ({ notes }) => notes.forEach((note) => tell(messageWithHint(note))),
      onProgress: (done, total) => bar.update(done, total),
      onChange: flags.verbose ? (code, location) => bar.tell(`${code} ${location}`) : undefined,
      onProblem: (location, message) => {
        if (++problems <= PROBLEMS_SHOWN || flags.verbose) bar.tell(`Cannot read ${location}: ${message}`);
      },
    }).finally(() => bar.stop());

    if (problems > PROBLEMS_SHOWN && !flags.verbose)
      tell(`"ledgerline source problems" lists all ${problems}.`);
    await answer(counts, () => [describeCounts(counts)]);
    if (shortfalls.length > 0) throw unavailable(shortfalls.map(messageWithHint).join(' '));
  });
}
