import {
  describeLeftOutFolders,
  messageWithHint,
  shownInConflict,
  type FieldValue,
  type RemovedRow,
} from '@ledgerline/domain';
import type { ConflictView, PlannedChange, SheetColumns, SheetStatus, SyncResult } from '@ledgerline/sheet';
import { count } from '../terminal/output';
import { table } from '../terminal/table';

export function describeSync(result: SyncResult): string[] {
  const { conflicts, batch, dryRun } = result;
  const lines = [
    ...side('Library', [
      [result.foldersAdded, 'folder', 'added'],
      [result.tracksAdded, 'track', 'added'],
      [result.tracksUpdated, 'track', 'updated'],
    ]),
    ...side('Sheet', [
      [result.rowsAdded, 'row', 'added'],
      [result.rowsUpdated, 'row', 'updated'],
      [result.rowsRemoved, 'row', 'removed'],
      [result.rowsPreserved, 'row', 'kept without a track'],
    ]),
  ];
  if (conflicts > 0)
    lines.push(`${count(conflicts, 'conflict')}.${dryRun ? '' : ' To review: ledgerline sheet conflicts'}`);
  lines.push(...describeHeld(result));
  if (batch) lines.push(`To reverse the edits from the Sheet: ledgerline undo ${batch}`);
  if (lines.length === 0) lines.push('No track or row needed changing.');
  return dryRun ? ['Dry run: this is what would happen.', ...lines, ...describeChanges(result)] : lines;
}

const ACTIONS: Record<PlannedChange['action'], string> = {
  conflict: 'write (conflict)',
  take: 'take',
  write: 'write',
  'add-track': 'add track',
  'add-row': 'add row',
  'remove-row': 'remove row',
};

function describeChanges({ changes = [], unlistedChanges = 0 }: SyncResult): string[] {
  if (changes.length === 0) return [];
  return [
    ...table(
      ['ACTION', 'TAB', 'CELL', 'TRACK', 'COLUMN', 'FROM', 'TO'],
      changes.map(({ action, tab, cell, title, key, column, from, to }) => [
        ACTIONS[action],
        tab ?? '(new)',
        cell ?? '',
        title ?? key,
        ...(column === null ? ['', '', ''] : [column, show(from), show(to)]),
      ]),
    ),
    ...(unlistedChanges > 0 ? [`And ${unlistedChanges} more.`] : []),
  ];
}

export function describeColumns({ tabs: all, columns }: SheetColumns): string[] {
  return [
    ...table(
      ['COLUMN', 'HOLDS', 'TABS'],
      columns.map(({ name, label, readOnly, tabs }) => [
        name,
        readOnly ? `${label} (read-only)` : label,
        tabs.length > 1 && tabs.length === all.length ? 'all' : tabs.join(', '),
      ]),
    ),
    'Add some with "ledgerline sheet columns add COLUMN…".',
  ];
}

function show(value: FieldValue): string {
  return value === null ? '(blank)' : String(value);
}

function describeHeld({ held, dryRun }: SyncResult): string[] {
  if (held === 0) return [];
  return [
    `Held back as likely slips: ${count(held, 'change')}.${dryRun ? '' : ' To review: ledgerline sheet held'}`,
  ];
}

function side(name: string, changes: readonly [amount: number, noun: string, done: string][]): string[] {
  const parts = changes
    .filter(([amount]) => amount > 0)
    .map(([amount, noun, done]) => `${count(amount, noun)} ${done}`);
  return parts.length > 0 ? [`${name}: ${parts.join(', ')}.`] : [];
}

export function describeStatus({
  url,
  lastSyncAt,
  lastSync,
  error,
  hint,
  conflicts,
  removedRows,
  delay,
  leftOut,
}: SheetStatus): string[] {
  if (url === null) return ['No Sheet is linked. Run "ledgerline sheet create" or "ledgerline sheet link".'];
  return [
    url,
    lastSyncAt ? `Last synced at ${lastSyncAt.replace(/\.\d+Z$/, 'Z')}.` : 'Not synced yet.',
    ...(error
      ? [messageWithHint({ message: `The latest attempt failed: ${error}`, hint })]
      : [`While a server runs: ${delay}`]),
    ...describeLeftOut({ leftOut }),
    ...(lastSync ? describeHeld(lastSync) : []),
    ...(lastSync?.problems.map(messageWithHint) ?? []),
    ...(conflicts > 0 ? [`${count(conflicts, 'open conflict')}: ledgerline sheet conflicts`] : []),
    ...(removedRows > 0 ? [`${count(removedRows, 'removed row')}: ledgerline sheet removed`] : []),
  ];
}

export function describeLeftOut({ leftOut }: Pick<SheetStatus, 'leftOut'>): string[] {
  if (leftOut.length === 0) return [];
  return [`${describeLeftOutFolders(leftOut)} To change that: ledgerline config set sheet.includeLocal true`];
}

export function describeConflicts(conflicts: readonly ConflictView[]): string[] {
  if (conflicts.length === 0) return ['There are no conflicts.'];
  return [
    ...table(
      ['ID', 'TRACK', 'ARTIST', 'ALBUM', 'FIELD', 'SHEET HAD', 'LIBRARY HAS'],
      conflicts.map((one) => [
        one.id,
        one.title ?? one.trackId,
        one.artist ?? '',
        one.album ?? '',
        one.field,
        shownInConflict(one.field, one.sheetValue) ?? '(blank)',
        shownInConflict(one.field, one.currentValue) ?? '(blank)',
      ]),
    ),
    'Resolve with "ledgerline sheet conflicts take ID" or "ledgerline sheet conflicts dismiss ID".',
  ];
}

export function describeRemovedRows(rows: readonly RemovedRow[]): string[] {
  if (rows.length === 0) return ['No rows were removed.'];
  return [
    ...table(
      ['ID', 'TAB', 'REASON', 'CELLS'],
      rows.map(({ id, tab, reason, cells }) => [
        id,
        tab,
        reason,
        cells.filter((cell) => cell !== '').join(' | '),
      ]),
    ),
    'Put one back with "ledgerline sheet restore ID".',
  ];
}
