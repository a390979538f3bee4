import { counted, quoted, SONG_MATCH_TEXTS } from '@ledgerline/domain';
import { useQuery } from '@tanstack/react-query';
import { FileMusic, FileQuestionMark } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import type { Answer } from '../../api/routes';
import { describeFile } from '../../editing/merge-dialog';
import { ListItem } from '../../ui/display';
import { Section } from '../../ui/page';
import { toastWithUndo } from '../../api/queries';
import { trackName } from './trash';

type Song = Answer<'/api/successors'>['items'][number]['track'];

const SHOWN = 50;

async function continueWith(track: Song, { id }: { id: string }): Promise<void> {
  const { batch } = await api.post('/api/tracks/{id}/merge', { id: track.id, body: { otherIds: [id] } });
  toastWithUndo(`${quoted(trackName(track))} goes on with this file`, batch);
}

/** Shows nothing unless some missing song has a likely successor. */
export function Successors(): ReactNode {
  const { data } = useQuery({
    queryKey: ['successors'],
    queryFn: () => api.get('/api/successors', { limit: SHOWN }),
    staleTime: 0,
  });
  if (!data || data.total === 0) return null;
  return (
    <Section card title="Is it the same song?">
      <p className="muted">
        The files of these songs are gone, and others resemble them. The file that you choose goes on with the
        song’s edits, ratings, plays and playlist places.
      </p>
      <ul className="item-list">
        {data.items.map(({ track, successors }) => (
          <ListItem
            key={track.id}
            icon={FileQuestionMark}
            title={trackName(track)}
            detail={[track.album, describeFile(track), `was at ${track.location}`]
              .filter(Boolean)
              .join(' · ')}
          >
            <ul className="item-list">
              {successors.map(({ track: offer, match }) => (
                <ListItem
                  key={offer.id}
                  icon={FileMusic}
                  title={offer.location}
                  detail={[trackName(offer), offer.album, describeFile(offer), SONG_MATCH_TEXTS[match]]
                    .filter(Boolean)
                    .join(' · ')}
                  actions={<ActionButton run={() => continueWith(track, offer)}>Use this file</ActionButton>}
                />
              ))}
            </ul>
          </ListItem>
        ))}
      </ul>
      {data.total > SHOWN && <p className="muted">And {counted(data.total - SHOWN, 'more song')}.</p>}
    </Section>
  );
}
