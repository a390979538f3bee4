import { counted } from '@ledgerline/domain';
import { useState, type ReactNode } from 'react';
import { api } from '../api/client';
import type { Track } from '../api/generated/openapi';
import { toastWithUndo, useAction } from '../api/queries';
import { titleOf } from '../lists/listed-track';
import { FormDialog } from '../ui/dialog';
import { Checkbox } from '../ui/fields';

export function SplitDialog({
  tracks,
  onClose,
}: {
  tracks: readonly Track[];
  onClose: () => void;
}): ReactNode {
  const [trackIds, setTrackIds] = useState<string[]>([]);
  const split = useAction(() => api.post('/api/albums/split', { body: { trackIds } }), {
    inline: true,
    onSuccess({ batch }) {
      onClose();
      toastWithUndo(`Split off ${counted(trackIds.length, 'track')} as another edition`, batch);
    },
  });
  return (
    <FormDialog
      title="Split album"
      submitLabel="Split"
      action={split}
      disabled={trackIds.length === 0 || trackIds.length === tracks.length}
      onSubmit={split.mutate}
      onClose={onClose}
    >
      <p>
        The tracks that you choose become an album of their own. The rest keep this one's stars and ratings.
      </p>
      {tracks.map((track) => (
        <Checkbox
          key={track.id}
          checked={trackIds.includes(track.id)}
          onChange={(checked) =>
            setTrackIds(checked ? [...trackIds, track.id] : trackIds.filter((id) => id !== track.id))
          }
          label={
            <span className="line-text">
              <span className="line-title">
                {track.trackNumber !== null && `${track.trackNumber}. `}
                {titleOf(track)}
              </span>
              <span className="muted small">{track.location.split('/').slice(-2).join('/')}</span>
            </span>
          }
        />
      ))}
    </FormDialog>
  );
}
