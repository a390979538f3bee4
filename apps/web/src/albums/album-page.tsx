import type { Album, Track } from '@ledgerline/library';
import { Disc3 } from 'lucide-react';
import { useMemo } from 'react';
import type { ReactNode } from 'react';
import { Link, Redirect } from 'wouter';
import { isNotFound, useApi } from '../api';
import { HeroPage, pathTo, rowsOf } from '../lists';
import { Rating, StarButton } from '../marks/marks';
import { PlayButtons } from '../tracks/play-buttons';
import { TrackList } from '../tracks/track-list';
import { useTracksMenu } from '../tracks/track-menu';
import { counted, Cover, coverUrl, formatLength, Loaded, Loading, Menu } from '../ui';
import { sourceOfAlbum } from './album-tiles';

type WholeAlbum = Album & { tracks: Track[] };

export function AlbumPage({ id }: { id: string }): ReactNode {
  const query = useApi<WholeAlbum>(`/api/albums/${encodeURIComponent(id)}`);
  const [track] = query.data?.tracks ?? [];
  if (isNotFound(query.error) && track) {
    // An answer from an earlier visit may no longer hold, as after an undo.
    return query.isFetching ? <Loading /> : <AlbumOfTrack trackId={track.id} formerId={id} />;
  }
  return <Loaded query={query}>{(album) => <AlbumView album={album} />}</Loaded>;
}

/** An album's id comes from its name, so after a renaming the page follows one of its tracks. */
function AlbumOfTrack({ trackId, formerId }: { trackId: string; formerId: string }): ReactNode {
  const query = useApi<Track>(`/api/tracks/${trackId}`, {}, { gcTime: 0 });
  return (
    <Loaded query={query}>
      {({ albumId }) => (
        <Redirect replace to={albumId && albumId !== formerId ? pathTo.album(albumId) : '/albums'} />
      )}
    </Loaded>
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
  const marked = { path: `/api/albums/${id}`, name: title };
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
