import { ownHeaders, sameData, unique, unsyncedColumns, type Header, type Tab } from '@ledgerline/domain';
import { forWholeLibraryEditors } from '@ledgerline/library';
import type { LeaseOptions } from '@ledgerline/store';
import { readState, requireSpreadsheet, withSheetLease, writeState, type SeenColumns } from './sheet-state';
import type { SyncContext } from './sync-context';

const HINT = 'If it is meant to be so: ledgerline sheet ignore-columns';

/** Reports the columns that seem to be synced and are not, and remembers what each tab has. */
export async function checkColumns(
  { store, report, dryRun }: SyncContext,
  tabs: Iterable<Tab & { header: Header }>,
): Promise<void> {
  const before = (await readState(store, 'sheet.columns')) ?? {};
  const after: Record<number, SeenColumns> = { ...before };
  for (const { id, title, grid, header } of tabs) {
    const { fields = [], ignored = [] } = before[id] ?? {};
    const cells = grid[header.row] ?? [];
    const found = unsyncedColumns(cells, header, fields);
    const unsynced = found.map(({ key }) => key);
    for (const { key, text } of found)
      if (!ignored.includes(key)) report.problem('column', title, null, text, HINT);
    after[id] = {
      fields: unique([...fields, ...header.fields.keys()]),
      own: ownHeaders(cells, header),
      unsynced,
      ignored: ignored.filter((key) => unsynced.includes(key)),
    };
  }
  if (!dryRun && !sameData(before, after)) await store.write((tx) => writeState(tx, 'sheet.columns', after));
}

/** Stops reporting the columns that the last sync reported. One that is mended and breaks again is reported anew. */
export const ignoreColumns = forWholeLibraryEditors(
  ({ store }, _caller, options: LeaseOptions = {}): Promise<{ ignored: number }> =>
    withSheetLease(store, options, () =>
      store.write(async (tx) => {
        await requireSpreadsheet(tx);
        const columns = (await readState(tx, 'sheet.columns')) ?? {};
        for (const seen of Object.values(columns)) seen.ignored = seen.unsynced;
        await writeState(tx, 'sheet.columns', columns);
        const last = await readState(tx, 'sheet.lastSync');
        if (!last) return { ignored: 0 };
        const problems = last.result.problems.filter(({ kind }) => kind !== 'column');
        await writeState(tx, 'sheet.lastSync', { ...last, result: { ...last.result, problems } });
        return { ignored: last.result.problems.length - problems.length };
      }),
    ),
);
