import { hasRole, unique } from '@ledgerline/domain';
import {
  Disc3,
  Info,
  ListEnd,
  ListPlus,
  ListStart,
  Merge,
  MicVocal,
  Music2,
  Pencil,
  Shuffle,
  Star,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useUser } from '../accounts/visitor';
import type { Track } from '../api/generated/openapi';
import { refreshQueries, useApi } from '../api/queries';
import { DetailsDialog } from '../editing/details-dialog';
import { EditDialog } from '../editing/edit-dialog';
import { MergeDialog } from '../editing/merge-dialog';
import { pathTo } from '../lists/address';
import { titleOf } from '../lists/listed-track';
import { Rating, saveStar } from '../marks/marks';
import { startMix, usePlayer } from '../player/start-playing';
import { shareMenuItem } from '../sharing/share-dialog';
import { Dialog, openDialog } from '../ui/dialog';
import type { MenuItems } from '../ui/menu';
import { toastError } from '../ui/toast';
import { AddToPlaylistDialog } from './add-to-playlist-dialog';

interface TracksMenuOptions {
  keepsCredits?: boolean;
  onMerged?: () => void;
}

/** What this user can do with any number of tracks. */
export function useTracksMenu({ keepsCredits = false, onMerged }: TracksMenuOptions = {}): (
  tracks: readonly Track[],
) => MenuItems {
  const mayEdit = hasRole(useUser(), 'editor');
  const player = usePlayer();
  return (tracks) => {
    const trackIds = tracks.map((track) => track.id);
    return [
      { label: 'Play next', icon: ListStart, onSelect: () => player.playNext(tracks) },
      { label: 'Add to queue', icon: ListEnd, onSelect: () => player.addToQueue(tracks) },
      {
        label: 'Add to playlist',
        icon: ListPlus,
        onSelect: () => openDialog((close) => <AddToPlaylistDialog trackIds={trackIds} onClose={close} />),
      },
      mayEdit && {
        label: 'Edit tags',
        icon: Pencil,
        onSelect: () => openDialog((close) => <EditDialog {...{ tracks, keepsCredits }} onClose={close} />),
      },
      mayEdit &&
        unique(trackIds).length > 1 &&
        tracks.every(({ type }) => type === 'song') && {
          label: 'Merge',
          icon: Merge,
          onSelect: () => openDialog((close) => <MergeDialog {...{ tracks, onMerged }} onClose={close} />),
        },
    ];
  };
}

/** What can be done only with a single track. */
export function menuOfTrack(
  { id, type, title, albumId, artistIds: [artistId], starred }: Track,
  inAlbum: boolean,
): MenuItems {
  const isSong = type === 'song';
  return [
    {
      label: starred ? 'Remove star' : 'Star',
      icon: Star,
      onSelect: () => void saveStar({ of: 'tracks', id }, !starred).then(refreshQueries, toastError),
    },
    isSong && { label: 'Start a mix', icon: Shuffle, onSelect: () => startMix(id, title ?? 'this song') },
    {
      label: 'Rate',
      icon: Music2,
      onSelect: () => openDialog((close) => <RatingDialog id={id} onClose={close} />),
    },
    isSong &&
      !inAlbum &&
      albumId !== null && {
        label: 'Go to album',
        icon: Disc3,
        onSelect: () => navigate(pathTo.album(albumId)),
      },
    isSong &&
      artistId !== undefined && {
        label: 'Go to artist',
        icon: MicVocal,
        onSelect: () => navigate(pathTo.artist(artistId)),
      },
    isSong && shareMenuItem({ kind: 'track', ids: [id] }),
    {
      label: 'Details and history',
      icon: Info,
      onSelect: () => openDialog((close) => <DetailsDialog trackId={id} onClose={close} />),
    },
  ];
}

function RatingDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const { data: track } = useApi('/api/tracks/{id}', { id });
  return (
    <Dialog title={track ? `Rate ${titleOf(track)}` : 'Rate'} onClose={onClose}>
      <div className="rating-large">
        {track && <Rating of="tracks" id={id} name={titleOf(track)} rating={track.rating} />}
      </div>
    </Dialog>
  );
}
