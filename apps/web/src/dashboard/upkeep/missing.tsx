import { counted, pruneMarksOf } from '@ledgerline/domain';
import { useQuery } from '@tanstack/react-query';
import { FileQuestionMark } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import type { Answer, Body } from '../../api/routes';
import { Ago, ListItem } from '../../ui/display';
import { Checkbox, Select } from '../../ui/fields';
import { Section } from '../../ui/page';
import { Badge, EmptyState } from '../../ui/states';
import { trackName } from './trash';

const AGES = [
  { value: '', label: 'Missing for any time' },
  { value: '1w', label: 'Missing for over a week' },
  { value: '30d', label: 'Missing for over a month' },
  { value: '1y', label: 'Missing for over a year' },
];

export function Missing(): ReactNode {
  const [age, setAge] = useState('');
  const [trashed, setTrashed] = useState(false);
  const prune = (how: Body<'/api/prune'>): Promise<Answer<'/api/prune', 'post'>> =>
    api.post('/api/prune', { body: { olderThan: age || undefined, trashed, ...how } });
  const query = useQuery({
    queryKey: ['prune preview', age, trashed],
    queryFn: () => prune({ dryRun: true }),
    staleTime: 0,
  });
  const count = query.data?.forgotten ?? 0;
  const confirm = {
    title: `Forget ${counted(count, 'track')}?`,
    text: 'Their edits, ratings and places in playlists go with them. This cannot be undone.',
  };
  const leftInTrash = query.data?.leftInTrash ?? 0;
  const actions = (
    <>
      <Select hideLabel label="Which tracks" options={AGES} value={age} onChange={setAge} />
      <ActionButton
        disabled={count === 0}
        confirm={confirm}
        run={() => prune({ confirm: true })}
        done={({ forgotten }) => `Forgot ${counted(forgotten, 'track')}`}
      >
        Prune
      </ActionButton>
    </>
  );
  return (
    <Section card title="Missing tracks" actions={actions}>
      {(trashed || leftInTrash > 0) && (
        <Checkbox
          label={`Include ${trashed ? 'the tracks' : counted(leftInTrash, 'track')} in the trash`}
          checked={trashed}
          onChange={setTrashed}
        />
      )}
      <Loaded query={query}>
        {({ tracks }) =>
          count === 0 ? (
            <EmptyState icon={FileQuestionMark} title="No such tracks">
              A track whose file is gone is hidden, and keeps its edits and ratings until you prune it.
            </EmptyState>
          ) : (
            <>
              <ul className="item-list">
                {tracks.map((track) => (
                  <ListItem
                    key={track.id}
                    icon={FileQuestionMark}
                    title={
                      <>
                        {trackName(track)}
                        {pruneMarksOf(track).map((mark) => (
                          <Badge key={mark} tone="warning">
                            {mark}
                          </Badge>
                        ))}
                      </>
                    }
                    actions={
                      <ActionButton
                        small
                        aria-label={`Forget ${trackName(track)}`}
                        confirm={{
                          title: `Forget ${trackName(track)}?`,
                          text: 'Its edits, ratings and places in playlists go with it. This cannot be undone.',
                        }}
                        run={() => prune({ ids: [track.id], confirm: true })}
                        done="Forgot 1 track"
                      >
                        Forget
                      </ActionButton>
                    }
                    detail={
                      <>
                        {track.location} · <Ago at={track.missingSince} />
                      </>
                    }
                  />
                ))}
              </ul>
              {count > tracks.length && (
                <p className="muted">And {counted(count - tracks.length, 'more track')}.</p>
              )}
            </>
          )
        }
      </Loaded>
    </Section>
  );
}
