import type { Playlist } from '@ledgerline/library';
import { Download, Lock, Pencil, Trash2, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { api, withParams } from '../api/client';
import { queryClient, toastWithUndo, useAction } from '../api/queries';
import { download } from '../ui/browser';
import { openDialog } from '../ui/dialog';
import { Menu } from '../ui/menu';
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
  const remove = useAction(() => api.delete<{ batch: string | null }>(`/api/playlists/${id}`), {
    onSuccess({ batch }) {
      // The list that was kept would show its tile again, and ask for its covers.
      queryClient.removeQueries({ queryKey: ['/api/playlists'] });
      navigate('/playlists', { replace: true });
      toastWithUndo(`Deleted ${name}`, batch);
    },
  });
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
