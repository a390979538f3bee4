import { conflict, messageWithHint } from '@ledgerline/domain';
import type { ConflictSide, SyncMode } from '@ledgerline/domain';
import {
  createSheet,
  getSheetStatus,
  linkSheet,
  listConflicts,
  listRemovedRows,
  resolveConflicts,
  restoreRows,
  syncSheet,
  unlinkSheet,
} from '@ledgerline/sheet';
import type { SyncResult } from '@ledgerline/sheet';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { count, tell } from '../terminal/output';
import { describeConflicts, describeRemovedRows, describeStatus, describeSync } from './describe';

const PATIENTLY = { onWait: (): void => tell('Waiting for another sync of the Sheet to finish…') };
const FILL_IT = 'A running server syncs it by itself. Otherwise: ledgerline sheet sync';

export function create(command: Command): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await createSheet(library, caller, PATIENTLY), ({ url }) => [`Created ${url}`, FILL_IT]);
  });
}

export function link(command: Command, address: string | undefined): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer, json }) => {
    const outcome = await linkSheet(library, caller, address, PATIENTLY);
    await answer(outcome, ({ url, pulled }) => [
      `Linked ${url}`,
      ...(pulled?.foldersAdded || pulled?.tracksAdded
        ? [...describeSync(pulled), 'Next: ledgerline scan']
        : [FILL_IT]),
    ]);
    if (outcome.pulled) reportProblems(outcome.pulled, json);
  });
}

export function unlink(command: Command): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await unlinkSheet(library, caller, PATIENTLY), ({ url }) => [
      `Unlinked ${url}, which stays on Drive.`,
    ]);
  });
}

export function status(command: Command): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await getSheetStatus(library, caller), describeStatus);
  });
}

export function sync(
  command: Command,
  options: { mode: SyncMode; dryRun?: boolean; force?: boolean },
): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer, json }) => {
    const result = await syncSheet(library, caller, { ...options, ...PATIENTLY });
    await answer(result, describeSync);
    reportProblems(result, json);
  });
}

/** Single cells and rows are only told of. A tab that was passed over makes the command fail. */
function reportProblems({ problems }: SyncResult, json: boolean): void {
  const unreadTab = problems.find(({ kind }) => kind === 'tab');
  for (const problem of problems) {
    if (problem !== unreadTab && (!json || problem.kind === 'removals-held')) tell(messageWithHint(problem));
  }
  if (unreadTab) throw conflict(unreadTab.message);
}

export function conflicts(command: Command): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await listConflicts(library, caller), describeConflicts);
  });
}

export function resolve(command: Command, selection: string[] | 'all', kept: ConflictSide): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await resolveConflicts(library, caller, selection, kept), ({ resolved, batch }) => [
      `Resolved ${count(resolved, 'conflict')}.${batch ? ` To reverse the edits: ledgerline undo ${batch}` : ''}`,
    ]);
  });
}

export function removed(command: Command): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await listRemovedRows(library, caller), describeRemovedRows);
  });
}

export function restore(command: Command, selection: string[] | 'all'): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await restoreRows(library, caller, selection, PATIENTLY), ({ restored }) => [
      `Put back ${count(restored, 'row')}.`,
    ]);
  });
}
