import { unavailable } from '@ledgerline/domain';
import { encodeOne, type EncodedFile, type OverwritePolicy } from '@ledgerline/transfer';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { onStopSignal } from '../terminal/input';
import { count, tell } from '../terminal/output';
import { ProgressBar } from '../terminal/progress-bar';

export interface EncodeFlags {
  profile: string;
  out: string;
  set?: string[];
  overwrite: OverwritePolicy;
  timeout?: number;
}

const OUTCOMES: Readonly<Record<EncodedFile['outcome'], string>> = {
  transcoded: 'Encoded',
  copied: 'Copied, with no need to encode:',
  skipped: 'Left as it was:',
};

export function encode(command: Command, source: string, flags: EncodeFlags): Promise<void> {
  const { profile, out, set: overrides = [], overwrite, timeout } = flags;
  const signal = onStopSignal(unavailable('Encoding was stopped, and nothing was written. Run it again.'));
  return withLibrary(command, async ({ library, caller, answer }) => {
    const bar = new ProgressBar('Encoding');
    const file = await encodeOne(library, caller, {
      ...{ source, profile, overrides, out, overwrite, signal },
      timeoutMs: timeout && timeout * 1000,
      onProgress: (fraction) => bar.update(Math.floor(fraction * 100), 100),
    }).finally(() => bar.stop());
    if (file.untagged !== null) tell(`The tags and cover were not written: ${file.untagged}.`);
    await answer(file, ({ outcome, path, mediaType, size }) => [
      `${OUTCOMES[outcome]} ${path} (${mediaType}, ${count(size, 'byte')})`,
    ]);
  });
}
