import { groupBy } from '@ledgerline/domain';
import { BookOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { TILE_COVER_PX } from '../albums/album-tiles';
import { coverUrl, withParams } from '../api/client';
import { useApi } from '../api/queries';
import { pathTo } from '../lists/address';
import { titleOf } from '../lists/listed-track';
import { Tile, TileRow } from '../lists/tile';
import { usePlayer } from '../player/start-playing';
import { Cover } from '../ui/cover';
import { formatClock } from '../ui/format';

const ALL_BOOKS = withParams('/tracks', { q: 'audiobook:true' });

/** Each audiobook that the user has a place in, the last heard first. */
export function BegunBooks(): ReactNode {
  const player = usePlayer();
  const marks = useApi('/api/bookmarks').data?.items.filter(({ track }) => track.audiobook) ?? [];
  const latest = [...groupBy(marks, ({ track }) => track.albumId ?? track.id).values()].flatMap(
    ([mark]) => mark ?? [],
  );
  return (
    <TileRow title="Continue listening" more={ALL_BOOKS}>
      {latest.map(({ track, positionMs }) => {
        const { id, albumId } = track;
        const name = track.album ?? titleOf(track);
        const book =
          albumId === null
            ? [track]
            : ({ kind: 'query', name, filter: { q: `albumId:${albumId}` } } as const);
        return (
          <Tile
            key={id}
            href={albumId === null ? ALL_BOOKS : pathTo.album(albumId)}
            title={name}
            caption={[formatClock(positionMs), titleOf(track) !== name && titleOf(track)]
              .filter(Boolean)
              .join(' in ')}
            cover={<Cover src={coverUrl('tracks', id, TILE_COVER_PX)} name={name} icon={BookOpen} />}
            onPlay={() => player.play(book)}
          />
        );
      })}
    </TileRow>
  );
}
