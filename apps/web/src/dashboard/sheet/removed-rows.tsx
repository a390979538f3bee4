import { counted, headerName, type RemovalReason, type RemovedRow } from '@ledgerline/domain';
import { Rows3 } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { useApi } from '../../api/queries';
import { Ago, Gradually, ListItem } from '../../ui/display';
import { Section } from '../../ui/page';

const REASONS: Record<RemovalReason, string> = {
  trashed: 'its file is in Drive’s trash',
  'not-found': 'its file is gone from Drive',
  duplicate: 'it repeated another row',
  continued: 'its song goes on in another row',
};

function RestoreButton({ ids, children }: { ids: string[] | 'all'; children: string }): ReactNode {
  return (
    <ActionButton
      small
      run={() => api.post('/api/sheet/removed/restore', { body: { ids } })}
      done={({ restored }) => `Put ${counted(restored, 'row')} back`}
    >
      {children}
    </ActionButton>
  );
}

function nameOf({ header, cells, key }: RemovedRow): string {
  const cell = (name: string): unknown => cells[header.findIndex((one) => headerName(one) === name)];
  return [cell('title'), cell('artist')].filter(Boolean).join(' · ') || key;
}

export function RemovedRows(): ReactNode {
  const query = useApi('/api/sheet/removed');
  const several = (query.data?.items.length ?? 0) > 1;
  return (
    <Section
      card
      title="Removed rows"
      actions={several && <RestoreButton ids="all">Put all back</RestoreButton>}
    >
      <Loaded query={query}>
        {({ items }) =>
          items.length === 0 ? (
            <p className="muted">None. A row that a sync removes is kept here, with your own columns.</p>
          ) : (
            <Gradually items={items.toReversed()}>
              {(shown) => (
                <ul className="item-list">
                  {shown.map((row) => (
                    <ListItem
                      key={row.id}
                      icon={Rows3}
                      title={nameOf(row)}
                      detail={
                        <>
                          Removed from {row.tab} <Ago at={row.at} />, as {REASONS[row.reason]}
                        </>
                      }
                      actions={<RestoreButton ids={[row.id]}>Put back</RestoreButton>}
                    />
                  ))}
                </ul>
              )}
            </Gradually>
          )
        }
      </Loaded>
    </Section>
  );
}
