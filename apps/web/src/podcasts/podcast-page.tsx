import { counted, hasRole } from '@ledgerline/domain';
import { ExternalLink, Podcast as PodcastIcon, RefreshCw, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useUser } from '../accounts/visitor';
import { api } from '../api/client';
import { Loaded } from '../api/loaded';
import { useAction, useApi } from '../api/queries';
import type { Item } from '../api/routes';
import { RemoveDialog } from '../editing/remove-dialog';
import { HeroPage } from '../lists/hero';
import { titleOf } from '../lists/listed-track';
import { Button } from '../ui/button';
import { Cover } from '../ui/cover';
import { openDialog } from '../ui/dialog';
import { formatAgo } from '../ui/format';
import { Notice } from '../ui/states';
import { toast } from '../ui/toast';
import { EpisodeList } from './episode-list';

export function PodcastPage({ id }: { id: string }): ReactNode {
  const query = useApi('/api/podcasts/{id}', { id });
  return <Loaded query={query}>{(podcast) => <PodcastView podcast={podcast} />}</Loaded>;
}

function PodcastView({ podcast }: { podcast: Item<'/api/podcasts'> }): ReactNode {
  const { id, artist, episodes, checkedAt, homePage, description, error } = podcast;
  const title = titleOf(podcast);

  const mayEdit = hasRole(useUser(), 'editor');
  const refresh = useAction(() => api.post('/api/podcasts/{id}/refresh', { id }), {
    onSuccess: (outcome) =>
      outcome.error ?? toast(outcome.added > 0 ? counted(outcome.added, 'new episode') : 'No new episodes'),
  });
  const unsubscribe = (): void =>
    openDialog((close) => (
      <RemoveDialog
        title={`Unsubscribe from ${title}?`}
        deed="Unsubscribe"
        remove={() => api.delete('/api/podcasts/{id}', { id })}
        onRemoved={() => navigate('/podcasts', { replace: true })}
        onClose={close}
      >
        Its episodes go for everyone at home, with where each of you stopped.
      </RemoveDialog>
    ));
  return (
    <HeroPage
      kind="Podcast"
      title={title}
      cover={<Cover name={title} icon={PodcastIcon} />}
      facts={[artist, counted(episodes, 'episode'), checkedAt && `Checked ${formatAgo(checkedAt)}`]}
      actions={
        <>
          {mayEdit && (
            <>
              <Button icon={RefreshCw} busy={refresh.isPending} onClick={() => refresh.mutate()}>
                Refresh
              </Button>
              <Button icon={Trash2} onClick={unsubscribe}>
                Unsubscribe
              </Button>
            </>
          )}
          {homePage && (
            <a className="button button-ghost" href={homePage} target="_blank" rel="noreferrer">
              <ExternalLink />
              Home page
            </a>
          )}
        </>
      }
    >
      {error && <Notice tone="warning">The last refresh failed. {error}</Notice>}
      {description && <p className="show-notes muted">{description}</p>}
      <EpisodeList feed={id} />
    </HeroPage>
  );
}
