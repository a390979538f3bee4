import { counted } from '@ledgerline/domain';
import { Copy, FileMusic, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import type { Track } from '../../api/generated/openapi';
import { Loaded } from '../../api/loaded';
import { useApi } from '../../api/queries';
import { Button } from '../../ui/button';
import { ListItem } from '../../ui/display';
import { formatBytes, formatClock } from '../../ui/format';
import { Section } from '../../ui/page';
import { Badge, EmptyState } from '../../ui/states';
import { toast } from '../../ui/toast';
import { trackName } from './trash';

export function Duplicates(): ReactNode {
  const [cursors, setCursors] = useState<string[]>([]);
  const query = useApi('/api/duplicates', { limit: 20, cursor: cursors.at(-1) });
  return (
    <Loaded query={query}>
      {({ items, total, nextCursor }) =>
        total === 0 ? (
          <div className="card">
            <EmptyState icon={Copy} title="No duplicates">
              No two tracks have the same audio, or the same artist, title and length.
            </EmptyState>
          </div>
        ) : (
          <div className="stack">
            <p className="muted">{counted(total, 'song')} in more than one copy.</p>
            {items.map(({ tracks }) => (
              <Section card key={tracks[0]?.id} title={tracks[0] ? trackName(tracks[0]) : ''}>
                <ul className="item-list">
                  {tracks.map((track, index) => (
                    <CopyItem key={track.id} track={track} isBest={index === 0} />
                  ))}
                </ul>
              </Section>
            ))}
            <div className="row centred">
              {cursors.length > 0 && (
                <Button onClick={() => setCursors(cursors.slice(0, -1))}>Previous</Button>
              )}
              {nextCursor && <Button onClick={() => setCursors([...cursors, nextCursor])}>Next</Button>}
            </div>
          </div>
        )
      }
    </Loaded>
  );
}

function CopyItem({ track, isBest }: { track: Track; isBest: boolean }): ReactNode {
  const { id, codec, size, durationMs, location } = track;
  const facts = [codec?.toUpperCase(), durationMs && formatClock(durationMs), size && formatBytes(size)];
  const trash = async (): Promise<void> => {
    await api.post('/api/tracks/{id}/trash', { id });
    toast('Moved to the trash', {
      action: { label: 'Undo', run: () => api.post('/api/tracks/{id}/restore', { id }) },
    });
  };
  return (
    <ListItem
      icon={FileMusic}
      tone={isBest ? 'success' : 'neutral'}
      title={
        <>
          {facts.filter(Boolean).join(' · ')} {isBest && <Badge tone="success">Best copy</Badge>}
        </>
      }
      detail={location}
      actions={
        <ActionButton small icon={Trash2} run={trash}>
          Move to trash
        </ActionButton>
      }
    />
  );
}
