import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { api } from '../api/client';
import type { Playlist } from '../api/generated/openapi';
import { useAction } from '../api/queries';
import type { Answer, Body } from '../api/routes';
import { pathTo } from '../lists/address';
import { FormDialog } from '../ui/dialog';
import { Checkbox, Field } from '../ui/fields';

export const SHARE_LABEL = 'Share with the household';

/** Names a new playlist, or changes its name, comment and sharing. */
export function NameDialog({ playlist, onClose }: { playlist?: Playlist; onClose: () => void }): ReactNode {
  const [name, setName] = useState(playlist?.name ?? '');
  const [shared, setShared] = useState(playlist?.shared ?? false);
  const [collaborative, setCollaborative] = useState(playlist?.collaborative ?? false);
  const [comment, setComment] = useState(playlist?.comment ?? '');
  const save = useAction(
    () => savePlaylist(playlist, { name, comment, shared, collaborative: shared && collaborative }),
    {
      inline: true,
      onSuccess({ id }) {
        onClose();
        if (!playlist) navigate(pathTo.playlist(id));
      },
    },
  );
  return (
    <FormDialog
      title={playlist ? 'Edit playlist' : 'New playlist'}
      submitLabel={playlist ? 'Save' : 'Create'}
      action={save}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      <Field label="Name" required value={name} onChange={setName} />
      <Field label="Comment" value={comment} onChange={setComment} />
      <Checkbox label={SHARE_LABEL} checked={shared} onChange={setShared} />
      {shared && playlist?.kind !== 'smart' && (
        <Checkbox
          label="Let them add, remove and move tracks"
          checked={collaborative}
          onChange={setCollaborative}
        />
      )}
    </FormDialog>
  );
}

export function savePlaylist(
  playlist: Playlist | undefined,
  body: Body<'/api/playlists'>,
): Promise<Answer<'/api/playlists', 'post'>> {
  return playlist
    ? api.patch('/api/playlists/{id}', { id: playlist.id, body })
    : api.post('/api/playlists', { body });
}
