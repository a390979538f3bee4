import { counted, quoted } from '@ledgerline/domain';
import { useState, type ReactNode } from 'react';
import { api, ApiError } from '../../api/client';
import { useAction } from '../../api/queries';
import type { SourceStatus } from '../../api/routes';
import { FormDialog } from '../../ui/dialog';
import { toast } from '../../ui/toast';
import { FolderChooser } from './folder-chooser';

export function MoveSourceDialog({
  source,
  onClose,
}: {
  source: SourceStatus;
  onClose: () => void;
}): ReactNode {
  const { id, name, address } = source;
  const [path, setPath] = useState('');
  const action = useAction(
    (force: boolean) => api.post('/api/sources/{id}/move', { id, body: { path: path.trim(), force } }),
    {
      inline: true,
      onSuccess({ found, tracks }) {
        toast(
          `Moved ${quoted(name)}, and found ${found.toLocaleString('en')} of its ${counted(tracks, 'track')}`,
        );
        onClose();
      },
    },
  );
  const isOtherMusic = action.error instanceof ApiError && action.error.status === 409;
  const choose = (folder: string): void => {
    setPath(folder);
    action.reset();
  };
  return (
    <FormDialog
      title={`Where is ${quoted(name)}?`}
      submitLabel={isOtherMusic ? 'Use it anyway' : 'Use this folder'}
      danger={isOtherMusic}
      onSubmit={() => action.mutate(isOtherMusic)}
      {...{ action, onClose }}
    >
      <p className="muted">
        It was at {address}. Its tracks keep their edits, ratings and places in playlists. No file is moved.
      </p>
      <FolderChooser label="New folder" value={path} onChange={choose} />
    </FormDialog>
  );
}
