import { counted } from '@ledgerline/domain';
import type { Track } from '@ledgerline/library';
import type { Album, AlbumOrder, ShelfPage } from '@ledgerline/store';
import { Shuffle } from 'lucide-react';
import type { ReactNode } from 'react';
import { AlbumTile } from '../albums/album-tiles';
import { withParams } from '../api/client';
import type { Items } from '../api/client';
import { useApi } from '../api/queries';
import { rowsOf } from '../lists/rows';
import { SeeAll, Shelf } from '../lists/tile';
import { usePlayer } from '../player/use-player';
import { FoundTracks } from '../tracks/found-tracks';
import type { Totals } from '../tracks/found-tracks';
import { TrackList } from '../tracks/track-list';
import { Button } from '../ui/button';
import { formatLength } from '../ui/format';
import { Page, Section } from '../ui/page';
import { Loaded } from '../ui/states';
import { NoMusic } from './no-music';

const SHELF_LENGTH = 18;
const MOST_PLAYED = { q: 'plays>=1 sort:-plays' };

function greeting(): string {
  const hour = new Date().getHours();
  if (hour < 5 || hour >= 18) return 'Good evening';
  return hour < 12 ? 'Good morning' : 'Good afternoon';
}

export function HomePage(): ReactNode {
  const totals = useApi<Totals>('/api/totals');
  const player = usePlayer();
  const { trackCount = 0, durationMs = 0 } = totals.data ?? {};
  const shuffle = (
    <Button
      variant="primary"
      icon={Shuffle}
      onClick={() => player.shuffle({ kind: 'query', name: 'All tracks', filter: {} })}
    >
      Shuffle everything
    </Button>
  );
  return (
    <Page
      title={greeting()}
      subtitle={trackCount > 0 && `${counted(trackCount, 'track')}, ${formatLength(durationMs)} of music`}
      actions={trackCount > 0 && shuffle}
    >
      <Loaded query={totals}>{() => (trackCount > 0 ? <Shelves /> : <NoMusic />)}</Loaded>
    </Page>
  );
}

function Shelves(): ReactNode {
  const shelf = (order: AlbumOrder): { order: AlbumOrder; limit: number } => ({ order, limit: SHELF_LENGTH });
  const played = useApi<ShelfPage<Album>>('/api/albums', shelf('recent'));
  const added = useApi<ShelfPage<Album>>('/api/albums', shelf('newest'));
  const albumCount = added.data?.total ?? 0;
  // A shelf that changed with every event would never hold still.
  const random = useApi<ShelfPage<Album>>('/api/albums', shelf('random'), {
    enabled: albumCount > SHELF_LENGTH,
    meta: { live: false },
    staleTime: 10 * 60_000,
  });
  const tiles = (page?: ShelfPage<Album>): ReactNode[] | undefined =>
    page?.items.map((album) => <AlbumTile key={album.id} album={album} />);
  return (
    <Loaded query={played.isPending ? played : added}>
      {() => (
        <>
          <Shelf title="Recently played" more="/albums?order=recent">
            {tiles(played.data)}
          </Shelf>
          <Shelf title="Recently added" more="/albums?order=newest">
            {tiles(added.data)}
          </Shelf>
          {albumCount === 0 && (
            <FoundTracks name="Recently added" filter={{ q: 'sort:-added limit:20' }} empty={null} />
          )}
          <MostPlayed />
          <Shelf title="From the shelf">{tiles(random.data)}</Shelf>
        </>
      )}
    </Loaded>
  );
}

function MostPlayed(): ReactNode {
  const tracks = useApi<Items<Track>>('/api/tracks', { ...MOST_PLAYED, limit: 6 }).data?.items ?? [];
  const name = 'Most played';
  if (tracks.length === 0) return null;
  return (
    <Section
      title={name}
      actions={<SeeAll href={withParams('/tracks', { q: 'plays>=1', sort: '-playCount' })} what={name} />}
    >
      <TrackList rows={rowsOf(tracks)} source={{ kind: 'query', name, filter: MOST_PLAYED }} empty={null} />
    </Section>
  );
}
