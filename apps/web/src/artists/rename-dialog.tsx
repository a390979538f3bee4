import { counted, fold } from '@ledgerline/domain';
import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { api } from '../api/client';
import type { Artist } from '../api/generated/openapi';
import { toastWithUndo, useAction, useApi } from '../api/queries';
import { pathTo } from '../lists/address';
import { MAX_WORDS_LENGTH } from '../lists/search-box';
import { useSettled } from '../ui/browser';
import { FormDialog } from '../ui/dialog';
import { Field } from '../ui/fields';
import { Notice } from '../ui/states';

export function RenameDialog({ artist, onClose }: { artist: Artist; onClose: () => void }): ReactNode {
  const [name, setName] = useState(artist.name);
  const words = useSettled(name.trim().slice(0, MAX_WORDS_LENGTH));
  const other = useApi('/api/artists', { words }, { enabled: words !== '' }).data?.items.find(
    (one) => fold(one.name) === fold(name) && fold(name) !== fold(artist.name),
  );
  const save = useAction(() => api.post('/api/artists/{id}/rename', { id: artist.id, body: { name } }), {
    inline: true,
    onSuccess({ artistId, batch }) {
      onClose();
      toastWithUndo(batch ? `Renamed ${artist.name} to ${name.trim()}` : 'Nothing needed changing', batch);
      if (artistId !== artist.id) navigate(pathTo.artist(artistId), { replace: true });
    },
  });
  return (
    <FormDialog
      title="Rename artist"
      submitLabel={other ? 'Merge' : 'Rename'}
      action={save}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      <Field
        label="Name"
        required
        hint="It changes wherever it is credited, and the albums follow. The files are left alone."
        value={name}
        onChange={setName}
      />
      {other && (
        <Notice>
          There already is {other.name}, with {counted(other.trackCount, 'track')}. The two will become one
          artist.
        </Notice>
      )}
    </FormDialog>
  );
}
