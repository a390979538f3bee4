import type { Playlist } from '@ledgerline/library';
import { Download, Lock, Pencil, Trash2, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { api, toastWithUndo, useAction, withParams } from '../api';
import { download, Menu, openDialog } from '../ui';
import { NameDialog, savePlaylist, SHARE_LABEL } from './name-dialog';

const FORMATS = { m3u8: 'M3U', pls: 'PLS', xspf: 'XSPF' };

export function PlaylistMenu({ playlist, isOwn }: { playlist: Playlist; isOwn: boolean }): ReactNode {
  const { id, name, shared } = playlist;
  const share = useAction(() => savePlaylist(playlist, { shared: !shared }), {
    onSuccess: (now) =>
      toastWithUndo(
        now.shared ? `Everyone at home can now play ${name}` : `${name} is private again`,
        now.batch,
      ),
  });
  const remove = useAction(
    () => {
      // First, so that this page does not ask for what is gone.
      navigate('/playlists', { replace: true });
      return api.delete<{ batch: string | null }>(`/api/playlists/${id}`);
    },
    { onSuccess: ({ batch }) => toastWithUndo(`Deleted ${name}`, batch) },
  );
  return (
    <Menu
      label="More for this playlist"
      items={[
        isOwn && {
          label: 'Rename',
          icon: Pencil,
          onSelect: () => openDialog((close) => <NameDialog playlist={playlist} onClose={close} />),
        },
        isOwn && {
          label: shared ? 'Make private' : SHARE_LABEL,
          icon: shared ? Lock : Users,
          onSelect: () => share.mutate(),
        },
        ...Object.entries(FORMATS).map(([format, label]) => ({
          label: `Export as ${label}`,
          icon: Download,
          onSelect: () => download(withParams(`/api/playlists/${id}/export`, { format })),
        })),
        isOwn && { label: 'Delete', icon: Trash2, danger: true, onSelect: () => remove.mutate() },
      ]}
    />
  );
}
