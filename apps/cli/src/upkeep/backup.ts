import { messageWithHint, sizeText } from '@ledgerline/domain';
import { backUpNow, backUpTo, restoreBackup } from '@ledgerline/library';
import { markAbsentSources } from '@ledgerline/sources';
import type { Command } from 'commander';
import { action, withLibrary } from '../command-context';
import { onStopSignal } from '../terminal/input';
import { count, tell } from '../terminal/output';

export function backup(command: Command, file: string | undefined, withKey?: boolean): Promise<void> {
  if (withKey && file === undefined) command.error('error: --with-key needs the name of a file');
  return withLibrary(command, async ({ library, caller, answer }) => {
    const signal = onStopSignal();
    const written = await (file === undefined
      ? backUpNow(library, caller, { label: 'manual', signal })
      : backUpTo(library, caller, file, { withKey, signal }));
    await answer(written, ({ path, size, events }) => [
      `Wrote ${count(events, 'event')} to ${path} (${sizeText(size)}).`,
    ]);
  });
}

export const restore = action(async ({ library, caller, answer }, file: string, force?: boolean) => {
  const restored = await restoreBackup(library, caller, file, force);
  const absent = await markAbsentSources(library, caller);
  const absentSources = absent.map(({ source: { id, name, root } }) => ({ id, name, address: root }));
  await answer({ ...restored, absentSources }, ({ events, createdAt, replaced }) => [
    `Restored ${count(events, 'event')} from the backup of ${createdAt}.`,
    ...(replaced === null ? [] : [`The library that was here is kept in ${replaced}.`]),
  ]);
  for (const cause of absent) tell(messageWithHint(cause));
  if (restored.hasKey) return;
  tell(
    'The Google sign-in, app passwords and webhook secrets are sealed under a key that is not here. Copy secret.key from the old data folder, or make them again.',
  );
});
