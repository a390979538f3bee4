import type { ReactNode } from 'react';
import type { SyncResult } from '../../api/generated/openapi';
import { Table, type Column } from '../../ui/table';

type Change = NonNullable<SyncResult['changes']>[number];

const ACTIONS: Record<Change['action'], string> = {
  conflict: 'Cell overwritten, and kept as a conflict',
  take: 'Library changed',
  write: 'Cell written',
  'add-track': 'Track added',
  'add-row': 'Row added',
  'remove-row': 'Row removed',
};

const COLUMNS: Column<Change>[] = [
  { header: 'Change', cell: ({ action }) => ACTIONS[action] },
  { header: 'Track', cell: ({ title, key }) => title ?? key },
  {
    header: 'Where',
    cell: ({ tab, cell, column }) => [tab ?? 'A new tab', cell, column].filter(Boolean).join(' · '),
  },
  { header: 'From', cell: ({ column, from }) => column && shown(from) },
  { header: 'To', cell: ({ column, to }) => column && shown(to) },
];

function shown(value: Change['from']): ReactNode {
  return value === null ? <span className="muted">blank</span> : String(value);
}

export function PlannedChanges({ result }: { result: SyncResult }): ReactNode {
  const { changes = [], unlistedChanges = 0 } = result;
  if (changes.length === 0) return null;
  return (
    <>
      <Table label="Changes" columns={COLUMNS} rows={changes} rowKey={(change) => changes.indexOf(change)} />
      {unlistedChanges > 0 && <p className="muted">And {unlistedChanges.toLocaleString()} more.</p>}
    </>
  );
}
