import { counted, hasRole } from '@ledgerline/domain';
import { Download, Plus, Podcast as PodcastIcon, RefreshCw, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useUser } from '../accounts/visitor';
import { api, send, urlOf } from '../api/client';
import { Loaded } from '../api/loaded';
import { useAction, useApi } from '../api/queries';
import { pathTo } from '../lists/address';
import { TileRow } from '../lists/tile';
import { chooseFiles, download } from '../ui/browser';
import { Button } from '../ui/button';
import { FormDialog, openDialog } from '../ui/dialog';
import { Field } from '../ui/fields';
import { Menu } from '../ui/menu';
import { Page, Section } from '../ui/page';
import { EmptyState } from '../ui/states';
import { toast } from '../ui/toast';
import { EpisodeList } from './episode-list';
import { PodcastTile } from './podcast-tile';

export function PodcastsPage(): ReactNode {
  const mayEdit = hasRole(useUser(), 'editor');
  return (
    <Page title="Podcasts" actions={<Actions mayEdit={mayEdit} />}>
      <Loaded query={useApi('/api/podcasts')}>
        {({ items }) =>
          items.length === 0 ? (
            <EmptyState icon={PodcastIcon} title="No podcasts yet">
              {mayEdit
                ? 'Subscribe with the address of a feed, or import an OPML file from another app.'
                : 'An editor or an admin can subscribe for everyone at home.'}
            </EmptyState>
          ) : (
            <>
              <TileRow title="Subscriptions">
                {items.map((podcast) => (
                  <PodcastTile key={podcast.id} podcast={podcast} />
                ))}
              </TileRow>
              <Section title="Latest episodes">
                <EpisodeList />
              </Section>
            </>
          )
        }
      </Loaded>
    </Page>
  );
}

function Actions({ mayEdit }: { mayEdit: boolean }): ReactNode {
  const refresh = useAction(() => api.post('/api/podcasts/refresh'), {
    onSuccess: () => toast('Looking for new episodes'),
  });
  const importOpml = useAction((file: File) => api.post('/api/podcasts/opml', { body: file }), {
    onSuccess({ added, skipped }) {
      toast(
        `Subscribed to ${counted(added, 'podcast')}${skipped.length > 0 ? `, and skipped ${skipped.length}` : ''}`,
      );
      if (added > 0) refresh.mutate();
    },
  });
  const chooseOpml = (): void =>
    chooseFiles('.opml,.xml', (files) => files.forEach((file) => importOpml.mutate(file)));
  return (
    <>
      {mayEdit && (
        <Button
          variant="primary"
          icon={Plus}
          onClick={() => openDialog((close) => <SubscribeDialog onClose={close} />)}
        >
          Subscribe
        </Button>
      )}
      <Menu
        label="More for podcasts"
        items={[
          mayEdit && { label: 'Refresh all', icon: RefreshCw, onSelect: () => refresh.mutate() },
          mayEdit && { label: 'Import OPML', icon: Upload, onSelect: chooseOpml },
          { label: 'Export OPML', icon: Download, onSelect: () => download(urlOf('/api/podcasts/opml')) },
        ]}
      />
    </>
  );
}

function SubscribeDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [url, setUrl] = useState('');
  const subscribe = useAction(() => send('post', '/api/podcasts', { body: { url } }), {
    inline: true,
    onSuccess({ answer: { id }, status }) {
      if (status === 200) toast('The household subscribes to this podcast already');
      onClose();
      navigate(pathTo.podcast(id));
    },
  });
  return (
    <FormDialog
      title="Subscribe to a podcast"
      submitLabel="Subscribe"
      action={subscribe}
      onSubmit={subscribe.mutate}
      onClose={onClose}
    >
      <Field
        label="Address of the feed"
        type="url"
        required
        hint="RSS or Atom. Everyone at home will see it."
        value={url}
        onChange={setUrl}
      />
    </FormDialog>
  );
}
