import { ALBUM_GROUPS, counted, fold, hasRole, type PlaySource } from '@ledgerline/domain';
import { Shuffle, TextCursorInput } from 'lucide-react';
import type { ReactNode } from 'react';
import { Redirect } from 'wouter';
import { useUser } from '../accounts/visitor';
import { AlbumTile } from '../albums/album-tiles';
import { withParams } from '../api/client';
import { Loaded } from '../api/loaded';
import { lastAnswer, useApi } from '../api/queries';
import { pathTo, useAddressParams } from '../lists/address';
import { HeroPage, Renamable, useRenamable } from '../lists/hero';
import { rowsOf } from '../lists/rows';
import { MAX_WORDS_LENGTH } from '../lists/search-box';
import { TileGrid } from '../lists/tile';
import { OwnRating, StarButton } from '../marks/marks';
import { startMix } from '../player/start-playing';
import { PlayButtons } from '../tracks/found-tracks';
import { TrackList } from '../tracks/track-list';
import { useTracksMenu } from '../tracks/track-menu';
import { openDialog } from '../ui/dialog';
import { Menu } from '../ui/menu';
import { Section } from '../ui/page';
import { ArtistCover, coverOfArtist } from './artist-tiles';
import { RenameDialog } from './rename-dialog';

const GROUP_TITLES = { album: 'Albums', single: 'Singles and EPs', appearance: 'Appears on' };

export function ArtistPage({ id }: { id: string }): ReactNode {
  const firstTrackId = (): string | undefined => lastAnswer('/api/artists/{id}/tracks', { id })?.items[0]?.id;
  const artistQuery = useRenamable('/api/artists/{id}', id, firstTrackId);
  const tracksQuery = useRenamable('/api/artists/{id}/tracks', id, firstTrackId);
  const tracksMenu = useTracksMenu({ keepsCredits: true });
  const mayEdit = hasRole(useUser(), 'editor');
  const tracks = tracksQuery.data?.items ?? [];
  const trackIds = tracks.map((track) => track.id);
  const source: PlaySource = { kind: 'tracks', name: artistQuery.data?.name, trackIds };
  return (
    <Renamable id={id} pathTo={pathTo.artist} query={artistQuery}>
      {(artist) => (
        <HeroPage
          kind="Artist"
          title={artist.name}
          cover={<ArtistCover artist={artist} />}
          tint={coverOfArtist(artist)}
          facts={[
            artist.albumCount > 0 && counted(artist.albumCount, 'album'),
            counted(artist.trackCount, 'track'),
          ]}
          actions={
            <>
              <PlayButtons source={source} disabled={tracks.length === 0} />
              <StarButton of="artists" id={id} name={artist.name} starred={artist.starredAt !== null} />
              <Menu
                label="More for this artist"
                disabled={tracks.length === 0}
                items={[
                  { label: 'Start a mix', icon: Shuffle, onSelect: () => startMix(id, artist.name) },
                  ...tracksMenu(tracks),
                  mayEdit && {
                    label: 'Rename artist',
                    icon: TextCursorInput,
                    onSelect: () => openDialog((close) => <RenameDialog artist={artist} onClose={close} />),
                  },
                ]}
              />
              <OwnRating of="artists" id={id} name={artist.name} rating={artist.rating} />
            </>
          }
        >
          {ALBUM_GROUPS.map((group) => {
            const albums = artist.albums.filter((album) => album.group === group);
            return (
              albums.length > 0 && (
                <Section key={group} title={GROUP_TITLES[group]}>
                  <TileGrid label={GROUP_TITLES[group]} rows={rowsOf(albums)} empty={null}>
                    {(album) => <AlbumTile album={album} />}
                  </TileGrid>
                </Section>
              )
            );
          })}
          <Section title="Tracks">
            <Loaded query={tracksQuery}>
              {() => <TrackList rows={rowsOf(tracks)} source={source} empty={null} />}
            </Loaded>
          </Section>
        </HeroPage>
      )}
    </Renamable>
  );
}

/** For bookmarks and typed addresses, which hold a name. */
export function ArtistNamed(): ReactNode {
  const [{ name = '' }] = useAddressParams();
  const query = useApi('/api/artists', { words: name.slice(0, MAX_WORDS_LENGTH) });
  return (
    <Loaded query={query}>
      {({ items }) => {
        const artist = items.find((candidate) => fold(candidate.name) === fold(name));
        return (
          <Redirect replace to={artist ? pathTo.artist(artist.id) : withParams('/search', { q: name })} />
        );
      }}
    </Loaded>
  );
}
