import { counted, fieldLabel, shownInConflict, type ConflictSide, type FieldValue } from '@ledgerline/domain';
import { GitCompareArrows } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { toastWithUndo, useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { Ago, capitalised, Gradually, ListItem } from '../../ui/display';
import { Section } from '../../ui/page';

type ConflictView = Item<'/api/sheet/conflicts'>;

async function resolve(conflicts: readonly ConflictView[], keep: ConflictSide): Promise<void> {
  const ids = conflicts.map(({ id }) => id);
  const { resolved, batch } = await api.post('/api/sheet/conflicts/resolve', { body: { ids, keep } });
  toastWithUndo(`Resolved ${counted(resolved, 'conflict')}`, batch);
}

export function Conflicts(): ReactNode {
  const query = useApi('/api/sheet/conflicts');
  const all = query.data?.items ?? [];
  const actions = all.length > 1 && (
    <>
      <ActionButton small run={() => resolve(all, 'sheet')}>
        Take all from the Sheet
      </ActionButton>
      <ActionButton
        small
        run={() => resolve(all, 'library')}
        confirm={{
          title: 'Keep the library’s values?',
          text: `This closes ${counted(all.length, 'conflict')}.`,
        }}
      >
        Keep all as they are
      </ActionButton>
    </>
  );
  return (
    <Section card title="Conflicts" actions={actions}>
      <Loaded query={query}>
        {({ items }) =>
          items.length === 0 ? (
            <p className="muted">
              None. When a value is changed in both places at once, you choose between them here.
            </p>
          ) : (
            <Gradually items={items}>
              {(shown) => (
                <ul className="item-list">
                  {shown.map((conflict) => (
                    <ConflictItem key={conflict.id} conflict={conflict} />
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

function ConflictItem({ conflict }: { conflict: ConflictView }): ReactNode {
  const choice = (side: ConflictSide, place: string, value: FieldValue, label: string): ReactNode => (
    <div>
      <div className="grow">
        <div className="muted small">{place}</div>
        {value === null ? <em>Blank</em> : <strong>{shownInConflict(conflict.field, value)}</strong>}
      </div>
      <ActionButton small run={() => resolve([conflict], side)}>
        {label}
      </ActionButton>
    </div>
  );
  return (
    <ListItem
      icon={GitCompareArrows}
      tone="warning"
      title={conflict.title ?? 'A track without a title'}
      detail={
        <>
          {[conflict.artist, conflict.album, capitalised(fieldLabel(conflict.field))]
            .filter(Boolean)
            .join(' · ')}{' '}
          · <Ago at={conflict.at} />
        </>
      }
    >
      <div className="choices">
        {choice('library', 'In the library', conflict.currentValue, 'Keep this')}
        {choice('sheet', 'Typed on the Sheet', conflict.sheetValue, 'Take this')}
      </div>
    </ListItem>
  );
}
