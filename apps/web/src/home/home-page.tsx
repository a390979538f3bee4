import { counted } from '@ledgerline/domain';
import { Shuffle } from 'lucide-react';
import type { ReactNode } from 'react';
import { AlbumTile } from '../albums/album-tiles';
import { withParams } from '../api/client';
import { Loaded } from '../api/loaded';
import { useApi } from '../api/queries';
import type { Answer, Input } from '../api/routes';
import { rowsOf } from '../lists/rows';
import { NoMusic } from '../lists/search-box';
import { SeeAll, TileRow } from '../lists/tile';
import { usePlayer } from '../player/start-playing';
import { FoundTracks } from '../tracks/found-tracks';
import { TrackList } from '../tracks/track-list';
import { Button } from '../ui/button';
import { formatLength } from '../ui/format';
import { Page, Section } from '../ui/page';
import { BegunBooks } from './begun-books';

const TILES_IN_ROW = 18;
const MOST_PLAYED = { q: 'plays>=1 sort:-plays' };

function greeting(): string {
  const hour = new Date().getHours();
  if (hour < 5 || hour >= 18) return 'Good evening';
  return hour < 12 ? 'Good morning' : 'Good afternoon';
}

export function HomePage(): ReactNode {
  const totals = useApi('/api/totals');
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
      <Loaded query={totals}>{() => (trackCount > 0 ? <AlbumRows /> : <NoMusic />)}</Loaded>
    </Page>
  );
}

function AlbumRows(): ReactNode {
  const firstBy = (order: Input<'/api/albums'>['order']): Input<'/api/albums'> => ({
    order,
    limit: TILES_IN_ROW,
  });
  const played = useApi('/api/albums', firstBy('recent'));
  const added = useApi('/api/albums', firstBy('newest'));
  const albumCount = added.data?.total ?? 0;
  // A row that changed with every event would never hold still.
  const random = useApi('/api/albums', firstBy('random'), {
    enabled: albumCount > TILES_IN_ROW,
    meta: { live: false },
    staleTime: 10 * 60_000,
  });
  const tiles = (page?: Answer<'/api/albums'>): ReactNode[] | undefined =>
    page?.items.map((album) => <AlbumTile key={album.id} album={album} />);
  return (
    <Loaded query={played.isPending ? played : added}>
      {() => (
        <>
          <BegunBooks />
          <TileRow title="Recently played" more="/albums?order=recent">
            {tiles(played.data)}
          </TileRow>
          <TileRow title="Recently added" more="/albums?order=newest">
            {tiles(added.data)}
          </TileRow>
          {albumCount === 0 && (
            <FoundTracks name="Recently added" filter={{ q: 'sort:-added limit:20' }} empty={null} />
          )}
          <MostPlayed />
          <TileRow title="From the shelf">{tiles(random.data)}</TileRow>
        </>
      )}
    </Loaded>
  );
}

function MostPlayed(): ReactNode {
  const tracks = useApi('/api/tracks', { ...MOST_PLAYED, limit: 6 }).data?.items ?? [];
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
