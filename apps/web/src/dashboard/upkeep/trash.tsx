import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { Ago, Gradually, ListItem } from '../../ui/display';
import { Section } from '../../ui/page';
import { Badge, EmptyState } from '../../ui/states';

export function trackName({
  title,
  artist,
  location,
}: Pick<Item<'/api/trash'>, 'title' | 'artist' | 'location'>): string {
  return [title, artist].filter(Boolean).join(' · ') || location;
}

export function Trash(): ReactNode {
  return (
    <Section card title="Trash">
      <Loaded query={useApi('/api/trash')}>
        {({ items }) =>
          items.length === 0 ? (
            <EmptyState icon={Trash2} title="The trash is empty">
              A file that you move to the trash can be brought back from here.
            </EmptyState>
          ) : (
            <Gradually items={items}>
              {(shown) => (
                <ul className="item-list">
                  {shown.map((track) => (
                    <Trashed key={`${track.id} ${track.trashedAt}`} track={track} />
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

function Trashed({ track }: { track: Item<'/api/trash'> }): ReactNode {
  const restore = (
    <ActionButton
      small
      run={() => api.post('/api/tracks/{id}/restore', { id: track.id })}
      done="The file is back"
    >
      Restore
    </ActionButton>
  );
  return (
    <ListItem
      icon={Trash2}
      title={trackName(track)}
      detail={
        <>
          {track.location} · <Ago at={track.trashedAt} />
        </>
      }
      actions={track.restorable === false ? <Badge>Emptied from the trash</Badge> : restore}
    />
  );
}
