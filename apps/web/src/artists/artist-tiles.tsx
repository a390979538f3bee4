import { counted } from '@ledgerline/domain';
import { MicVocal } from 'lucide-react';
import type { ReactNode } from 'react';
import { TILE_COVER_PX } from '../albums/album-tiles';
import { coverUrl } from '../api/client';
import type { Artist } from '../api/generated/openapi';
import type { Input } from '../api/routes';
import { pathTo } from '../lists/address';
import { usePagedRows } from '../lists/rows';
import { Tile, TileGrid } from '../lists/tile';
import { Cover } from '../ui/cover';

export function coverOfArtist({ id }: Artist): string {
  return coverUrl('artists', id, TILE_COVER_PX);
}

export function ArtistCover({ artist }: { artist: Artist }): ReactNode {
  return <Cover src={coverOfArtist(artist)} name={artist.name} icon={MicVocal} round />;
}

export function ArtistTile({ artist }: { artist: Artist }): ReactNode {
  const { id, name, albumCount, trackCount } = artist;
  const caption = albumCount > 0 ? counted(albumCount, 'album') : counted(trackCount, 'track');
  return (
    <Tile
      href={pathTo.artist(id)}
      title={name}
      caption={caption}
      cover={<ArtistCover artist={artist} />}
      centred
    />
  );
}

export function ArtistGrid({
  params,
  empty,
}: {
  params: Input<'/api/artists'>;
  empty: ReactNode;
}): ReactNode {
  return (
    <TileGrid
      label="Artists"
      rows={usePagedRows('/api/artists', params)}
      keyOf={(artist) => artist.id}
      empty={empty}
    >
      {(artist) => <ArtistTile artist={artist} />}
    </TileGrid>
  );
}
