import { counted, formatSelection } from '@ledgerline/domain';
import { Shapes } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { AlbumGrid, TILE_COVER_PX } from '../albums/album-tiles';
import { coverUrl } from '../api/client';
import { Loaded } from '../api/loaded';
import { useApi } from '../api/queries';
import { pathTo, useAddressParams } from '../lists/address';
import { describeTotals, FoundTracks, PlayButtons, useTotals } from '../tracks/found-tracks';
import { Cover, hueOf } from '../ui/cover';
import { Page, Tabs } from '../ui/page';
import { EmptyState } from '../ui/states';
import './genres.css';

const TABS = [
  { value: 'albums', label: 'Albums' },
  { value: 'tracks', label: 'Tracks' },
];

export function GenresPage(): ReactNode {
  const [{ name }] = useAddressParams();
  return name ? <GenrePage key={name} name={name} /> : <AllGenres />;
}

function AllGenres(): ReactNode {
  return (
    <Page title="Genres">
      <Loaded query={useApi('/api/genres')}>
        {({ items }) =>
          items.length === 0 ? (
            <EmptyState icon={Shapes} title="No genres yet">
              Genres come from the tags of your tracks.
            </EmptyState>
          ) : (
            <ul className="genres">
              {items.map(({ name, trackCount, coverAlbumId }) => (
                <li key={name}>
                  <Link href={pathTo.genre(name)} className="genre" style={hueOf(name)}>
                    <strong>{name}</strong>
                    <span className="small">{counted(trackCount, 'track')}</span>
                    <Cover
                      src={coverAlbumId && coverUrl('albums', coverAlbumId, TILE_COVER_PX)}
                      name={name}
                    />
                  </Link>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Page>
  );
}

function GenrePage({ name }: { name: string }): ReactNode {
  const [{ tab = 'albums' }, change] = useAddressParams();
  const condition = { kind: 'text', field: 'genre', match: 'names', text: name, folding: 'folded' } as const;
  const filter = { q: formatSelection({ condition, sort: [] }) };
  const totals = useTotals(filter);
  const empty = <EmptyState icon={Shapes} title={`No ${tab} of this genre`} />;
  return (
    <Page
      title={name}
      subtitle={totals && describeTotals(totals)}
      actions={<PlayButtons source={{ kind: 'query', name, filter }} />}
    >
      <Tabs label="Show" tabs={TABS} value={tab} onChange={(value) => change({ tab: value })} />
      {tab === 'tracks' ? (
        <FoundTracks name={name} filter={filter} empty={empty} />
      ) : (
        <AlbumGrid params={{ genre: name }} empty={empty} />
      )}
    </Page>
  );
}
