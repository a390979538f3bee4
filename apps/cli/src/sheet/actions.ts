import {
  conflict,
  lostWithSheet,
  messageWithHint,
  type ConflictSide,
  type SyncMode,
} from '@ledgerline/domain';
import {
  addColumns,
  createSheet,
  getSheetStatus,
  linkSheet,
  listColumns,
  listConflicts,
  listRemovedRows,
  resolveConflicts,
  restoreRows,
  syncSheet,
  unlinkSheet,
} from '@ledgerline/sheet';
import type { SyncResult } from '@ledgerline/sheet';
import { action } from '../command-context';
import { count, tell } from '../terminal/output';
import {
  describeColumns,
  describeConflicts,
  describeLeftOut,
  describeRemovedRows,
  describeStatus,
  describeSync,
} from './describe';

export const PATIENTLY = { onWait: (): void => tell('Waiting for another sync of the Sheet to finish…') };
const FILL_IT = 'A running server syncs it by itself. Otherwise: ledgerline sheet sync';

export const create = action(async ({ library, caller, answer }) => {
  const before = await getSheetStatus(library, caller);
  await answer(await createSheet(library, caller, PATIENTLY), ({ url }) => [
    `Created ${url}`,
    ...(before.linked ? [`It replaces ${before.url}. ${lostWithSheet(before.ownColumns)}`] : []),
    ...describeLeftOut(before),
    FILL_IT,
  ]);
});

export const link = action(async ({ library, caller, answer, json }, address: string | undefined) => {
  const outcome = await linkSheet(library, caller, address, PATIENTLY);
  const leftOut = describeLeftOut(await getSheetStatus(library, caller));
  await answer(outcome, ({ url, pulled }) => [
    `Linked ${url}`,
    ...leftOut,
    ...(pulled?.foldersAdded || pulled?.tracksAdded
      ? [...describeSync(pulled), 'Next: ledgerline scan']
      : [FILL_IT]),
  ]);
  if (outcome.pulled) reportProblems(outcome.pulled, json);
});

export const unlink = action(async ({ library, caller, answer }) => {
  await answer(await unlinkSheet(library, caller, PATIENTLY), ({ url }) => [
    `Unlinked ${url}, which stays on Drive.`,
  ]);
});

export const status = action(async ({ library, caller, answer }) => {
  await answer(await getSheetStatus(library, caller), describeStatus);
});

export const sync = action(
  async (
    { library, caller, answer, json },
    options: { mode: SyncMode; dryRun?: boolean; force?: boolean },
  ) => {
    const result = await syncSheet(library, caller, { ...options, ...PATIENTLY });
    await answer(result, describeSync);
    reportProblems(result, json);
  },
);

export const columns = action(async ({ library, caller, answer }) => {
  await answer(await listColumns(library, caller), describeColumns);
});

export const addToTabs = action(
  async ({ library, caller, answer, json }, request: { columns: string[]; tab?: string }) => {
    const outcome = await addColumns(library, caller, request, PATIENTLY);
    await answer(outcome, ({ added, sync }) => [
      ...added.map(({ tab, headers }) => `Added ${headers.join(', ')} to ${JSON.stringify(tab)}.`),
      ...(added.length === 0 ? ['The Sheet has those columns already.'] : []),
      ...describeSync(sync),
    ]);
    reportProblems(outcome.sync, json);
  },
);

/** Single cells and rows are only told of. A tab that was passed over makes the command fail. */
function reportProblems({ problems }: SyncResult, json: boolean): void {
  const unreadTab = problems.find(({ kind }) => kind === 'tab');
  for (const problem of problems) {
    if (problem !== unreadTab && (!json || problem.kind === 'removals-held')) tell(messageWithHint(problem));
  }
  if (unreadTab) throw conflict(unreadTab.message);
}

export const conflicts = action(async ({ library, caller, answer }) => {
  await answer(await listConflicts(library, caller), describeConflicts);
});

export const resolve = action(
  async ({ library, caller, answer }, selection: string[] | 'all', kept: ConflictSide) => {
    await answer(await resolveConflicts(library, caller, selection, kept), ({ resolved, batch }) => [
      `Resolved ${count(resolved, 'conflict')}.${batch ? ` To reverse the edits: ledgerline undo ${batch}` : ''}`,
    ]);
  },
);

export const removed = action(async ({ library, caller, answer }) => {
  await answer(await listRemovedRows(library, caller), describeRemovedRows);
});

export const restore = action(async ({ library, caller, answer }, selection: string[] | 'all') => {
  await answer(await restoreRows(library, caller, selection, PATIENTLY), ({ restored }) => [
    `Put back ${count(restored, 'row')}.`,
  ]);
});
