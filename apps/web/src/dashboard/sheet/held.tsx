import { counted, type FieldValue, type Verdict } from '@ledgerline/domain';
import { Hand } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import { every, toastWithUndo, useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { Ago, Gradually, ListItem } from '../../ui/display';
import { Section } from '../../ui/page';
import { Table, type Column } from '../../ui/table';

type Hold = Item<'/api/sheet/held'>;
type InvalidCell = Item<'/api/sheet/invalid'>;

function shown(value: FieldValue): ReactNode {
  return value === null ? <span className="muted">blank</span> : String(value);
}

const HELD_COLUMNS: Column<Hold['cells'][number]>[] = [
  { header: 'Cell', cell: ({ cell, column }) => [cell, column].filter(Boolean).join(' · ') },
  { header: 'Track', cell: ({ title }) => title },
  { header: 'Before', cell: ({ before }) => shown(before) },
  { header: 'After', cell: ({ after }) => shown(after) },
];

async function resolve({ id }: Hold, verdict: Verdict): Promise<void> {
  const { batch } = await api.post(`/api/sheet/held/${verdict}`, { body: { ids: [id] } });
  toastWithUndo(verdict === 'accept' ? 'The change is accepted' : 'The Sheet is put back', batch);
}

export function Holds(): ReactNode {
  const holds = useApi('/api/sheet/held', {}, every(5)).data?.items ?? [];
  if (holds.length === 0) return null;
  return (
    <Section card title="Held changes">
      <p className="muted">
        These look like slips, so the library has not taken them. Undoing one in the Sheet also ends its hold.
      </p>
      <ul className="item-list">
        {holds.map((hold) => (
          <HoldItem key={hold.id} hold={hold} />
        ))}
      </ul>
    </Section>
  );
}

function HoldItem({ hold }: { hold: Hold }): ReactNode {
  const { summary, tab, at, total, cells } = hold;
  const amount = counted(total, 'cell');
  const confirm = {
    title: 'Put the Sheet back?',
    text: `What now stands in ${amount} of the tab ${tab} is overwritten. Only the spreadsheet’s version history keeps it.`,
  };
  return (
    <ListItem
      icon={Hand}
      tone="warning"
      title={summary}
      detail={
        <>
          {amount} of the tab {tab} · <Ago at={at} />
        </>
      }
      actions={
        <>
          <ActionButton small variant="primary" confirm={confirm} run={() => resolve(hold, 'reject')}>
            Reject
          </ActionButton>
          <ActionButton small run={() => resolve(hold, 'accept')}>
            Accept
          </ActionButton>
        </>
      }
    >
      <Gradually items={cells}>
        {(rows) => (
          <Table label="Held cells" columns={HELD_COLUMNS} rows={rows} rowKey={({ cell }) => cell} />
        )}
      </Gradually>
      {total > cells.length && (
        <p className="muted small">And {counted(total - cells.length, 'more cell')}.</p>
      )}
    </ListItem>
  );
}

function ResetButton({ cells, children }: { cells: readonly InvalidCell[]; children: string }): ReactNode {
  return (
    <ActionButton
      small
      run={() => api.post('/api/sheet/invalid/reset', { body: { ids: cells.map(({ id }) => id) } })}
      done={({ reset }) => `Put ${counted(reset, 'value')} back`}
    >
      {children}
    </ActionButton>
  );
}

const INVALID_COLUMNS: Column<InvalidCell>[] = [
  { header: 'Cell', cell: ({ tab, cell }) => `${tab} · ${cell}` },
  { header: 'Track', cell: ({ title }) => title },
  { header: 'Problem', cell: ({ reason }) => reason },
  { header: 'In the library', cell: ({ libraryValue }) => shown(libraryValue) },
  {
    header: 'Remedy',
    hideHeader: true,
    align: 'end',
    cell: (cell) => <ResetButton cells={[cell]}>Put the library’s value back</ResetButton>,
  },
];

export function InvalidCells(): ReactNode {
  const cells = useApi('/api/sheet/invalid', {}, every(5)).data?.items ?? [];
  if (cells.length === 0) return null;
  const actions = cells.length > 1 && <ResetButton cells={cells}>Put all values back</ResetButton>;
  return (
    <Section card title="Invalid cells" actions={actions}>
      <p className="muted">These cells are not synced until they are corrected.</p>
      <Gradually items={cells}>
        {(rows) => (
          <Table label="Invalid cells" columns={INVALID_COLUMNS} rows={rows} rowKey={({ id }) => id} />
        )}
      </Gradually>
    </Section>
  );
}
