import { counted, fold } from '@ledgerline/domain';
import { Feather } from 'lucide-react';
import type { ReactNode } from 'react';
import { TILE_COVER_PX } from '../albums/album-tiles';
import { NamedPage } from '../albums/named-page';
import { coverUrl } from '../api/client';
import { Loaded } from '../api/loaded';
import { useApi } from '../api/queries';
import { pathTo, useAddressParams } from '../lists/address';
import { rowsOf } from '../lists/rows';
import { MAX_WORDS_LENGTH, NoMatches, SearchBox } from '../lists/search-box';
import { Tile, TileGrid } from '../lists/tile';
import { Cover } from '../ui/cover';
import { Page } from '../ui/page';
import { EmptyState } from '../ui/states';

export function ComposersPage(): ReactNode {
  const [{ name }] = useAddressParams();
  return name ? <NamedPage key={name} field="composer" name={name} icon={Feather} /> : <AllComposers />;
}

function AllComposers(): ReactNode {
  const [{ q = '' }, change] = useAddressParams();
  const words = fold(q).split(' ');
  const filter = (
    <SearchBox
      label="Filter composers"
      maxLength={MAX_WORDS_LENGTH}
      value={q}
      onChange={(text) => change({ q: text })}
    />
  );
  const none = (
    <EmptyState icon={Feather} title="No composers yet">
      Composers come from the tags of your tracks.
    </EmptyState>
  );
  return (
    <Page title="Composers" actions={filter}>
      <Loaded query={useApi('/api/composers')}>
        {({ items }) => (
          <TileGrid
            label="Composers"
            rows={rowsOf(items.filter(({ name }) => words.every((word) => fold(name).includes(word))))}
            keyOf={({ name }) => name}
            empty={items.length > 0 ? <NoMatches /> : none}
          >
            {({ name, trackCount, coverAlbumId }) => (
              <Tile
                href={pathTo.composer(name)}
                title={name}
                caption={counted(trackCount, 'track')}
                cover={
                  <Cover
                    src={coverAlbumId && coverUrl('albums', coverAlbumId, TILE_COVER_PX)}
                    name={name}
                    icon={Feather}
                  />
                }
              />
            )}
          </TileGrid>
        )}
      </Loaded>
    </Page>
  );
}
