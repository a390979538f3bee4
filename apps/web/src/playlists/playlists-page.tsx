import { ListMusic, Plus, Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Loaded } from '../api/loaded';
import { useApi } from '../api/queries';
import { rowsOf } from '../lists/rows';
import { TileGrid } from '../lists/tile';
import { Button } from '../ui/button';
import { openDialog } from '../ui/dialog';
import { Page } from '../ui/page';
import { EmptyState } from '../ui/states';
import { ImportPlaylists } from './import-playlists';
import { NameDialog } from './name-dialog';
import { PlaylistTile } from './playlist-tile';

export function PlaylistsPage(): ReactNode {
  const actions = (
    <>
      <Button
        variant="primary"
        icon={Plus}
        aria-label="New playlist"
        onClick={() => openDialog((close) => <NameDialog onClose={close} />)}
      >
        New
      </Button>
      <Link href="/playlists/new-smart" className="button button-secondary" aria-label="New smart playlist">
        <Sparkles />
        Smart
      </Link>
      <ImportPlaylists />
    </>
  );
  const empty = (
    <EmptyState icon={ListMusic} title="No playlists yet">
      Make one by hand, let a smart one fill itself by your rules, or import an M3U, PLS or XSPF file.
    </EmptyState>
  );
  return (
    <Page title="Playlists" actions={actions}>
      <Loaded query={useApi('/api/playlists')}>
        {({ items }) => (
          <TileGrid label="Playlists" rows={rowsOf(items)} keyOf={(playlist) => playlist.id} empty={empty}>
            {(playlist) => <PlaylistTile playlist={playlist} />}
          </TileGrid>
        )}
      </Loaded>
    </Page>
  );
}
