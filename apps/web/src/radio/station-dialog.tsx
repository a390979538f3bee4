import { useState, type ReactNode } from 'react';
import { api, send } from '../api/client';
import { useAction } from '../api/queries';
import type { Item } from '../api/routes';
import { titleOf } from '../lists/listed-track';
import { FormDialog } from '../ui/dialog';
import { Field } from '../ui/fields';

async function addStation(
  body: Record<'url' | 'title' | 'genre', string> & { homePage?: string },
): Promise<void> {
  const { answer, status } = await send('post', '/api/stations', { body });
  if (status === 200) throw new Error(`That address is already the station “${titleOf(answer)}”.`);
}

/** Adds a station, or edits one. A station is its address, so that cannot be edited. */
export function StationDialog({
  station,
  onClose,
}: {
  station?: Item<'/api/stations'>;
  onClose: () => void;
}): ReactNode {
  const [url, setUrl] = useState('');
  const [title, setTitle] = useState(station?.title ?? '');
  const [genre, setGenre] = useState(station?.genre ?? '');
  const [homePage, setHomePage] = useState('');
  const save = useAction(
    (): Promise<unknown> =>
      station
        ? api.patch('/api/tracks/{id}', { id: station.id, body: { title, genre } })
        : addStation({ url, title, genre, homePage: homePage || undefined }),
    { inline: true, onSuccess: onClose },
  );
  return (
    <FormDialog
      title={station ? 'Edit station' : 'Add station'}
      submitLabel={station ? 'Save' : 'Add'}
      action={save}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      {!station && (
        <Field
          label="Address"
          type="url"
          required
          hint="Of the stream, or of a PLS, M3U or XSPF file that names it."
          value={url}
          onChange={setUrl}
        />
      )}
      <Field label="Name" value={title} onChange={setTitle} />
      <Field label="Genre" value={genre} onChange={setGenre} />
      {!station && <Field label="Home page" type="url" value={homePage} onChange={setHomePage} />}
    </FormDialog>
  );
}
