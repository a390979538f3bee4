import type { TrackSummary } from '@ledgerline/library';
import type { TrashEntry } from '@ledgerline/upkeep';
import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import type { Items } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { useApi } from '../../api/queries';
import { Ago, Gradually, ListItem } from '../../ui/display';
import { Section } from '../../ui/page';
import { Badge, EmptyState } from '../../ui/states';

export function trackName({ title, artist, location }: TrackSummary): string {
  return [title, artist].filter(Boolean).join(' · ') || location;
}

export function Trash(): ReactNode {
  return (
    <Section card title="Trash">
      <Loaded query={useApi<Items<TrashEntry>>('/api/trash')}>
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
                    <Trashed key={track.id} track={track} />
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

function Trashed({ track }: { track: TrashEntry }): ReactNode {
  const restore = (
    <ActionButton small run={() => api.post(`/api/tracks/${track.id}/restore`)} done="The file is back">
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
