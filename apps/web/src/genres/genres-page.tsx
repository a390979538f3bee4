import { counted } from '@ledgerline/domain';
import { Shapes } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { TILE_COVER_PX } from '../albums/album-tiles';
import { NamedPage } from '../albums/named-page';
import { coverUrl } from '../api/client';
import { Loaded } from '../api/loaded';
import { useApi } from '../api/queries';
import { pathTo, useAddressParams } from '../lists/address';
import { Cover, hueOf } from '../ui/cover';
import { Page } from '../ui/page';
import { EmptyState } from '../ui/states';
import './genres.css';

export function GenresPage(): ReactNode {
  const [{ name }] = useAddressParams();
  return name ? <NamedPage key={name} field="genre" name={name} icon={Shapes} /> : <AllGenres />;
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
