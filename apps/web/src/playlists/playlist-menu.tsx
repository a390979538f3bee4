import { Download, FolderDown, Lock, Pencil, Trash2, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { api, urlOf } from '../api/client';
import type { Playlist } from '../api/generated/openapi';
import { queryClient, toastWithUndo, useAction } from '../api/queries';
import { shareMenuItem } from '../sharing/share-dialog';
import { download } from '../ui/browser';
import { openDialog } from '../ui/dialog';
import { Menu } from '../ui/menu';
import { NameDialog, SHARE_LABEL } from './name-dialog';

const FORMATS = [
  ['m3u8', 'M3U'],
  ['pls', 'PLS'],
  ['xspf', 'XSPF'],
] as const;

export function PlaylistMenu({ playlist, isOwn }: { playlist: Playlist; isOwn: boolean }): ReactNode {
  const { id, name, shared } = playlist;
  const share = useAction(() => api.patch('/api/playlists/{id}', { id, body: { shared: !shared } }), {
    onSuccess: (now) =>
      toastWithUndo(
        now.shared ? `Everyone at home can now play ${name}` : `${name} is private again`,
        now.batch,
      ),
  });
  const remove = useAction(() => api.delete('/api/playlists/{id}', { id }), {
    onSuccess({ batch }) {
      // The list that was kept would show its tile again, and ask for its covers.
      queryClient.removeQueries({ queryKey: [urlOf('/api/playlists')] });
      navigate('/playlists', { replace: true });
      toastWithUndo(`Deleted ${name}`, batch);
    },
  });
  return (
    <Menu
      label="More for this playlist"
      items={[
        isOwn && {
          label: 'Edit details',
          icon: Pencil,
          onSelect: () => openDialog((close) => <NameDialog playlist={playlist} onClose={close} />),
        },
        isOwn && {
          label: shared ? 'Make private' : SHARE_LABEL,
          icon: shared ? Lock : Users,
          onSelect: () => share.mutate(),
        },
        playlist.trackCount > 0 && shareMenuItem({ kind: 'playlist', ids: [id] }),
        playlist.trackCount > 0 && {
          label: 'Download as a zip',
          icon: FolderDown,
          onSelect: () => download(urlOf('/api/playlists/{id}/download', { id })),
        },
        ...FORMATS.map(([format, label]) => ({
          label: `Export as ${label}`,
          icon: Download,
          onSelect: () => download(urlOf('/api/playlists/{id}/export', { id, format })),
        })),
        isOwn && { label: 'Delete', icon: Trash2, danger: true, onSelect: () => remove.mutate() },
      ]}
    />
  );
}
