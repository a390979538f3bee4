import { counted, hasRole, shortReleaseOf } from '@ledgerline/domain';
import { Disc3, FolderDown, Merge, Split } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useUser } from '../accounts/visitor';
import { coverUrl, urlOf } from '../api/client';
import { lastAnswer } from '../api/queries';
import type { Answer } from '../api/routes';
import { pathTo } from '../lists/address';
import { HeroPage, Renamable, useRenamable } from '../lists/hero';
import { rowsOf } from '../lists/rows';
import { TileRow } from '../lists/tile';
import { OwnRating, StarButton } from '../marks/marks';
import { shareMenuItem } from '../sharing/share-dialog';
import { Credit } from '../tracks/credit';
import { PlayButtons } from '../tracks/found-tracks';
import { TrackList } from '../tracks/track-list';
import { useTracksMenu } from '../tracks/track-menu';
import { download } from '../ui/browser';
import { Cover } from '../ui/cover';
import { openDialog } from '../ui/dialog';
import { formatLength } from '../ui/format';
import { Menu, type MenuItems } from '../ui/menu';
import { AlbumTile, sourceOfAlbum } from './album-tiles';
import { headingsOf } from './headings';
import { MergeDialog } from './merge-dialog';
import { SplitDialog } from './split-dialog';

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

function regroupingMenu(album: WholeAlbum): MenuItems {
  return [
    {
      label: 'Merge albums',
      icon: Merge,
      onSelect: () => openDialog((close) => <MergeDialog album={album} onClose={close} />),
    },
    album.tracks.length > 1 && {
      label: 'Split album',
      icon: Split,
      onSelect: () => openDialog((close) => <SplitDialog tracks={album.tracks} onClose={close} />),
    },
  ];
}

function AlbumView({ album }: { album: WholeAlbum }): ReactNode {
  const { id, title, tracks } = album;
  const mayEdit = hasRole(useUser(), 'editor');
  const tracksMenu = useTracksMenu();
  const headings = useMemo(() => headingsOf(tracks), [tracks]);
  const source = sourceOfAlbum(album);
  const marked = { of: 'albums', id, name: title } as const;
  const cover = coverUrl('albums', id, 600);
  return (
    <HeroPage
      kind={shortReleaseOf(album) ?? (album.compilation ? 'Compilation' : 'Album')}
      title={title}
      cover={<Cover src={cover} name={title} icon={Disc3} />}
      tint={cover}
      facts={[
        album.artist && (
          <span>
            <Credit text={album.artist} artists={album.artists} />
          </span>
        ),
        !album.edition?.includes(String(album.year)) && album.year,
        album.originalYear !== null &&
          album.originalYear !== album.year &&
          `first released ${album.originalYear}`,
        album.edition,
        [album.labels.join(', '), album.catalogNumbers.join(', ')].join(' ').trim(),
        ...album.genres.slice(0, 3).map((genre) => <Link href={pathTo.genre(genre)}>{genre}</Link>),
        `${counted(album.trackCount, 'track')}, ${formatLength(album.durationMs)}`,
      ]}
      actions={
        <>
          <PlayButtons source={source} />
          <StarButton {...marked} starred={album.starredAt !== null} />
          <Menu
            label="More for this album"
            items={[
              ...tracksMenu(tracks),
              shareMenuItem({ kind: 'album', ids: [id] }),
              {
                label: 'Download as a zip',
                icon: FolderDown,
                onSelect: () => download(urlOf('/api/albums/{id}/download', { id })),
              },
              ...(mayEdit ? regroupingMenu(album) : []),
            ]}
          />
          <OwnRating {...marked} rating={album.rating} />
        </>
      }
    >
      <TrackList rows={rowsOf(tracks)} source={source} inAlbum headings={headings} empty={null} />
      <TileRow title="Other editions and formats">
        {album.editions.map((other) => (
          <AlbumTile key={other.id} album={other} />
        ))}
      </TileRow>
    </HeroPage>
  );
}
