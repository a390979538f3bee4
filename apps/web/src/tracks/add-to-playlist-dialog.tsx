import { counted, fold } from '@ledgerline/domain';
import { ListMusic, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useUser } from '../accounts/visitor';
import { api } from '../api/client';
import { Loaded } from '../api/loaded';
import { toastWithUndo, useAction, useApi } from '../api/queries';
import { Cover } from '../ui/cover';
import { Dialog } from '../ui/dialog';
import { Field } from '../ui/fields';
import { Notice } from '../ui/states';

export function AddToPlaylistDialog({
  trackIds,
  onClose,
}: {
  trackIds: string[];
  onClose: () => void;
}): ReactNode {
  const user = useUser();
  const query = useApi('/api/playlists');
  const [text, setText] = useState('');
  const name = text.trim();
  const add = useAction(
    (id: string | undefined) =>
      id
        ? api.post('/api/playlists/{id}/entries', { id, body: { trackIds } })
        : api.post('/api/playlists', { body: { name, trackIds } }),
    {
      inline: true,
      onSuccess(playlist) {
        onClose();
        toastWithUndo(`Added ${counted(trackIds.length, 'track')} to ${playlist.name}`, playlist.batch);
      },
    },
  );
  const own =
    query.data?.items.filter(
      ({ kind, ownerId, collaborative }) => collaborative || (kind === 'static' && ownerId === user.id),
    ) ?? [];
  const named = own.find((playlist) => fold(playlist.name) === fold(name));
  const captionOf = ({ trackCount, ownerId, owner }: (typeof own)[number]): string =>
    counted(trackCount, 'track') + (ownerId === user.id ? '' : `, by ${owner}`);
  const choice = (id: string | undefined, title: string, caption: string): ReactNode => (
    <li key={id ?? 'new'}>
      <button type="button" className="line" disabled={add.isPending} onClick={() => add.mutate(id)}>
        <Cover name={title} size={40} icon={id ? ListMusic : Plus} />
        <span className="line-text">
          <span className="line-title truncate">{title}</span>
          <span className="muted small">{caption}</span>
        </span>
      </button>
    </li>
  );
  return (
    <Dialog
      title="Add to playlist"
      onClose={onClose}
      onSubmit={() => name && !add.isPending && add.mutate(named?.id)}
    >
      <Field label="Find a playlist, or name a new one" value={text} onChange={setText} />
      {add.error && <Notice tone="danger">{add.error.message}</Notice>}
      <Loaded query={query}>
        {() => (
          <ul className="playlist-choices line-list">
            {name && !named && choice(undefined, name, 'New playlist')}
            {own
              .filter((playlist) => fold(playlist.name).includes(fold(name)))
              .map((playlist) => choice(playlist.id, playlist.name, captionOf(playlist)))}
          </ul>
        )}
      </Loaded>
    </Dialog>
  );
}
