import { Star } from 'lucide-react';
import type { ReactNode } from 'react';
import { AlbumGrid } from '../albums/album-tiles';
import { ArtistGrid } from '../artists/artist-tiles';
import { useAddressParams } from '../lists/address';
import { FoundTracks, PlayButtons } from '../tracks/found-tracks';
import { Page, Tabs } from '../ui/page';
import { EmptyState } from '../ui/states';

const TABS = [
  { value: 'tracks', label: 'Tracks' },
  { value: 'albums', label: 'Albums' },
  { value: 'artists', label: 'Artists' },
  { value: 'rated', label: 'Rated tracks' },
];

export function StarredPage(): ReactNode {
  const [params, change] = useAddressParams();
  const tab = TABS.find(({ value }) => value === params['tab'])?.value ?? 'tracks';
  const isRated = tab === 'rated';
  const name = isRated ? 'Rated tracks' : 'Starred tracks';
  const filter = { q: isRated ? 'rating>0 sort:-rating' : 'starred:yes' };
  const empty = (
    <EmptyState icon={Star} title={isRated ? 'Nothing is rated yet' : `No starred ${tab} yet`}>
      Star or rate what you like, and it is kept here. Only you see your stars and ratings.
    </EmptyState>
  );
  const listsTracks = isRated || tab === 'tracks';
  return (
    <Page title="Starred" actions={listsTracks && <PlayButtons source={{ kind: 'query', name, filter }} />}>
      <Tabs label="What is starred" tabs={TABS} value={tab} onChange={(value) => change({ tab: value })} />
      {listsTracks && <FoundTracks key={tab} name={name} filter={filter} empty={empty} />}
      {tab === 'albums' && <AlbumGrid params={{ order: 'starred' }} empty={empty} />}
      {tab === 'artists' && <ArtistGrid params={{ starred: true }} empty={empty} />}
    </Page>
  );
}
