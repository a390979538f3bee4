import type { PlaySource } from '@ledgerline/domain';
import { Disc3 } from 'lucide-react';
import type { ReactNode } from 'react';
import { coverUrl } from '../api/client';
import type { Album } from '../api/generated/openapi';
import type { Input } from '../api/routes';
import { pathTo } from '../lists/address';
import { usePagedRows } from '../lists/rows';
import { Tile, TileGrid } from '../lists/tile';
import { usePlayer } from '../player/start-playing';
import { Cover } from '../ui/cover';

export const TILE_COVER_PX = 320;

export function sourceOfAlbum({ id, title }: Album): PlaySource {
  return { kind: 'query', name: title, filter: { q: `albumId:${id}` } };
}

/** The edition comes first, as a narrow tile cuts off the end. */
export function captionOf({ artist, year, edition }: Album): string {
  return [edition, artist, !edition?.includes(String(year)) && year].filter(Boolean).join(' · ');
}

export function AlbumTile({ album }: { album: Album }): ReactNode {
  const player = usePlayer();
  return (
    <Tile
      href={pathTo.album(album.id)}
      title={album.title}
      caption={captionOf(album)}
      cover={<Cover src={coverUrl('albums', album.id, TILE_COVER_PX)} name={album.title} icon={Disc3} />}
      onPlay={() => player.play(sourceOfAlbum(album))}
    />
  );
}

export function AlbumGrid({ params, empty }: { params: Input<'/api/albums'>; empty: ReactNode }): ReactNode {
  return (
    <TileGrid
      label="Albums"
      rows={usePagedRows('/api/albums', params)}
      keyOf={(album) => album.id}
      empty={empty}
    >
      {(album) => <AlbumTile album={album} />}
    </TileGrid>
  );
}
