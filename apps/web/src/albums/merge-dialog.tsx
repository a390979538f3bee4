import { counted, quoted } from '@ledgerline/domain';
import { keepPreviousData } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { api } from '../api/client';
import type { Album } from '../api/generated/openapi';
import { toastWithUndo, useAction, useApi } from '../api/queries';
import { MAX_WORDS_LENGTH } from '../lists/search-box';
import { useSettled } from '../ui/browser';
import { FormDialog } from '../ui/dialog';
import { Checkbox, Field } from '../ui/fields';
import { Notice } from '../ui/states';
import { captionOf } from './album-tiles';

const MOST_OFFERED = 20;

export function MergeDialog({ album, onClose }: { album: Album; onClose: () => void }): ReactNode {
  const [text, setText] = useState('');
  const [chosen, setChosen] = useState<Album[]>([]);
  const words = useSettled(text.trim());
  const search = words ? { words } : { artistId: album.artistId };
  const query = useApi(
    '/api/albums',
    { ...search, limit: MOST_OFFERED },
    { placeholderData: keepPreviousData },
  );
  const albumIds = [album, ...chosen].map(({ id }) => id);
  const found = query.data?.items.filter(({ id }) => id !== album.id) ?? [];
  // What is chosen stays in view through another search.
  const offered = [...chosen.filter(({ id }) => !found.some((other) => other.id === id)), ...found];
  const merge = useAction(() => api.post('/api/albums/merge', { body: { albumIds } }), {
    inline: true,
    onSuccess({ batch }) {
      onClose();
      toastWithUndo(`Merged ${counted(chosen.length, 'album')} into ${album.title}`, batch);
    },
  });
  return (
    <FormDialog
      title="Merge albums"
      submitLabel="Merge"
      action={merge}
      disabled={chosen.length === 0}
      onSubmit={merge.mutate}
      onClose={onClose}
    >
      <p>
        The albums that you choose become part of {quoted(album.title)}, with everyone's stars and ratings.
        The files are left alone, and it can be undone.
      </p>
      <Field label="Find an album" maxLength={MAX_WORDS_LENGTH} value={text} onChange={setText} />
      {query.error && <Notice tone="danger">{query.error.message}</Notice>}
      {offered.map((other) => (
        <Checkbox
          key={other.id}
          checked={albumIds.includes(other.id)}
          onChange={(checked) =>
            setChosen(checked ? [...chosen, other] : chosen.filter(({ id }) => id !== other.id))
          }
          label={
            <span className="line-text">
              <span className="line-title">{other.title}</span>
              <span className="muted small">{captionOf(other)}</span>
            </span>
          }
        />
      ))}
      {query.data && offered.length === 0 && (
        <p className="muted">{words ? 'No other album matches.' : `${album.artist} has no other album.`}</p>
      )}
    </FormDialog>
  );
}
