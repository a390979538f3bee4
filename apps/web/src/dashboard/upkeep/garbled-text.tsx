import { counted, TRACK_FIELDS } from '@ledgerline/domain';
import { Languages } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { toastWithUndo, useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { Gradually, ListItem } from '../../ui/display';
import { Section } from '../../ui/page';
import { EmptyState } from '../../ui/states';
import { Table } from '../../ui/table';

type Proposal = Item<'/api/tidy'>;
type Change = Proposal['changes'][number];

const COLUMNS = [
  { header: 'Field', cell: ({ field }: Change) => TRACK_FIELDS[field].label },
  { header: 'Shown as', cell: ({ from }: Change) => from },
  { header: 'Would be', cell: ({ to }: Change) => <bdi>{to}</bdi> },
];

const keyOf = ({ field, from }: Change): string => `${field} ${from}`;

async function apply(id: string): Promise<void> {
  const { changed, batch } = await api.post('/api/tidy/apply', { body: { ids: [id] } });
  toastWithUndo(`Corrected ${counted(changed, 'track')}`, batch);
}

export function GarbledText(): ReactNode {
  return (
    <Section card title="Garbled text">
      <p className="muted">
        Old tags do not say which alphabet they are in. Where a folder’s text leaves no doubt, a scan reads
        them right by itself. These are the ones in doubt. Only the library changes, not the files.
      </p>
      <Loaded query={useApi('/api/tidy')}>
        {({ items }) =>
          items.length === 0 ? (
            <EmptyState icon={Languages} title="Nothing is in doubt" />
          ) : (
            <Gradually items={items}>
              {(shown) => (
                <ul className="item-list">
                  {shown.map((proposal) => (
                    <ProposalItem key={proposal.id} proposal={proposal} />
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

function ProposalItem({ proposal: { id, summary, changes } }: { proposal: Proposal }): ReactNode {
  const rows = [...new Map(changes.map((change) => [keyOf(change), change])).values()];
  const actions = (
    <>
      <ActionButton small variant="primary" run={() => apply(id)}>
        Correct
      </ActionButton>
      <ActionButton
        small
        run={() => api.post('/api/tidy/dismiss', { body: { ids: [id] } })}
        confirm={{
          title: 'Keep this text as it is?',
          text: 'It will not be proposed again. You can still edit the tracks.',
        }}
        done="Kept as it is"
      >
        Keep as it is
      </ActionButton>
    </>
  );
  return (
    <ListItem icon={Languages} title={summary} actions={actions}>
      <Table label="Proposed changes" columns={COLUMNS} rows={rows} rowKey={keyOf} />
    </ListItem>
  );
}
