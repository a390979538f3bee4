import { counted, unique, type PlaySource } from '@ledgerline/domain';
import { ListMusic, Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUser } from '../accounts/visitor';
import { TILE_COVER_PX } from '../albums/album-tiles';
import type { Playlist } from '../api/generated/openapi';
import { useApi } from '../api/queries';
import { pathTo } from '../lists/address';
import { coverOfTrack } from '../lists/listed-track';
import { Tile } from '../lists/tile';
import { usePlayer } from '../player/start-playing';
import { Cover } from '../ui/cover';
import './playlists.css';

const MOSAIC_PIECES = 4;

export function sourceOfPlaylist({ id, name }: Playlist): PlaySource {
  return { kind: 'playlist', name, playlistId: id };
}

/** The covers of its first four albums, or of the first alone. */
export function PlaylistCover({ playlist: { id, name, kind } }: { playlist: Playlist }): ReactNode {
  const { items = [] } = useApi('/api/playlists/{id}/entries', { id, limit: 24 }).data ?? {};
  const covers = unique(items.flatMap(({ track }) => coverOfTrack(track, TILE_COVER_PX) ?? []));
  if (covers.length < MOSAIC_PIECES)
    return <Cover src={covers[0]} name={name} icon={kind === 'smart' ? Sparkles : ListMusic} />;
  return (
    <span className="mosaic">
      {covers.slice(0, MOSAIC_PIECES).map((cover) => (
        <Cover key={cover} src={cover} name={cover} />
      ))}
    </span>
  );
}

export function PlaylistTile({ playlist }: { playlist: Playlist }): ReactNode {
  const { id, name, kind, ownerId, owner, shared, trackCount } = playlist;
  const player = usePlayer();
  const whose = ownerId === useUser().id ? shared && 'Shared' : `By ${owner}`;
  return (
    <Tile
      href={pathTo.playlist(id)}
      title={name}
      caption={[kind === 'smart' && 'Smart', counted(trackCount, 'track'), whose].filter(Boolean).join(' · ')}
      cover={<PlaylistCover playlist={playlist} />}
      onPlay={trackCount > 0 ? () => player.play(sourceOfPlaylist(playlist)) : undefined}
    />
  );
}
