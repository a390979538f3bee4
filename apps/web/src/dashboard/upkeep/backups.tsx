import { Archive } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api, urlOf } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { Ago, ListItem } from '../../ui/display';
import { formatBytes } from '../../ui/format';
import { Section } from '../../ui/page';
import { EmptyState } from '../../ui/states';

export function Backups(): ReactNode {
  const backUp = (
    <ActionButton run={() => api.post('/api/backups')} done="The backup is written">
      Back up now
    </ActionButton>
  );
  return (
    <Section card title="Backups" actions={backUp}>
      <Loaded query={useApi('/api/backups')}>
        {({ items, folder }) => (
          <>
            <p className="muted">
              They hold the library and its history, but no music, and are kept in {folder}. Settings has
              their schedule.
            </p>
            {items.length === 0 ? (
              <EmptyState icon={Archive} title="No backup yet" />
            ) : (
              <ul className="item-list">
                {items.map((backup) => (
                  <Backup key={backup.name} {...backup} />
                ))}
              </ul>
            )}
          </>
        )}
      </Loaded>
    </Section>
  );
}

function Backup({ name, size, createdAt }: Item<'/api/backups'>): ReactNode {
  const download = (
    <a className="button button-secondary" href={urlOf('/api/backups/{name}', { name })} download>
      Download
    </a>
  );
  return (
    <ListItem
      icon={Archive}
      title={<Ago at={createdAt} />}
      detail={`${formatBytes(size)} · ${name}`}
      actions={download}
    />
  );
}
