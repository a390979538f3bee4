import { counted } from '@ledgerline/domain';
import { Disc3 } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import { coverUrl } from '../api/client';
import type { Track } from '../api/generated/openapi';
import { lastAnswer } from '../api/queries';
import type { Answer } from '../api/routes';
import { pathTo } from '../lists/address';
import { HeroPage, Renamable, useRenamable } from '../lists/hero';
import { rowsOf } from '../lists/rows';
import { Rating, StarButton } from '../marks/marks';
import { PlayButtons } from '../tracks/found-tracks';
import { TrackList } from '../tracks/track-list';
import { useTracksMenu } from '../tracks/track-menu';
import { Cover } from '../ui/cover';
import { formatLength } from '../ui/format';
import { Menu } from '../ui/menu';
import { sourceOfAlbum } from './album-tiles';

type WholeAlbum = Answer<'/api/albums/{id}'>;

export function AlbumPage({ id }: { id: string }): ReactNode {
  const query = useRenamable(
    '/api/albums/{id}',
    id,
    () => lastAnswer('/api/albums/{id}', { id })?.tracks[0]?.id,
  );
  return (
    <Renamable id={id} pathTo={pathTo.album} query={query}>
      {(album) => <AlbumView album={album} />}
    </Renamable>
  );
}

function discHeadings(tracks: readonly Track[]): Map<number, string> {
  const discs = tracks.map((track) => track.discNumber ?? 1);
  const starts = discs.flatMap((disc, index) =>
    disc === discs[index - 1] ? [] : [[index, `Disc ${disc}`] as const],
  );
  return new Map(starts.length > 1 ? starts : []);
}

function AlbumView({ album }: { album: WholeAlbum }): ReactNode {
  const { id, title, tracks } = album;
  const tracksMenu = useTracksMenu();
  const headings = useMemo(() => discHeadings(tracks), [tracks]);
  const source = sourceOfAlbum(album);
  const marked = { of: 'albums', id, name: title } as const;
  const cover = coverUrl('albums', id, 600);
  return (
    <HeroPage
      kind={album.compilation ? 'Compilation' : 'Album'}
      title={title}
      cover={<Cover src={cover} name={title} icon={Disc3} />}
      tint={cover}
      facts={[
        album.artist && <Link href={pathTo.artist(album.artistId)}>{album.artist}</Link>,
        album.year,
        ...album.genres.slice(0, 3).map((genre) => <Link href={pathTo.genre(genre)}>{genre}</Link>),
        `${counted(album.trackCount, 'track')}, ${formatLength(album.durationMs)}`,
      ]}
      actions={
        <>
          <PlayButtons source={source} />
          <StarButton {...marked} starred={album.starredAt !== null} />
          <Menu label="More for this album" items={tracksMenu(tracks)} />
          <span className="row small">
            <span aria-hidden>Your rating</span>
            <Rating {...marked} rating={album.rating} />
          </span>
        </>
      }
    >
      <TrackList rows={rowsOf(tracks)} source={source} inAlbum headings={headings} empty={null} />
    </HeroPage>
  );
}
