import { betterSoundFirst, counted, fold, quoted, unique } from '@ledgerline/domain';
import { useState, type ReactNode } from 'react';
import { api } from '../api/client';
import type { Track } from '../api/generated/openapi';
import { toastWithUndo, useAction } from '../api/queries';
import { titleOf } from '../lists/listed-track';
import { FormDialog } from '../ui/dialog';
import { formatBytes, formatClock } from '../ui/format';
import { Notice } from '../ui/states';
import './editing.css';

/** Such as `FLAC · 912 kbit/s · 3:07 · 21 MB`. */
export function describeFile({ codec, bitrate, durationMs, size }: Track): string {
  const rate = bitrate && `${Math.round(bitrate / 1000)} kbit/s`;
  return [codec?.toUpperCase(), rate, durationMs && formatClock(durationMs), size && formatBytes(size)]
    .filter(Boolean)
    .join(' · ');
}

export function MergeDialog({
  tracks,
  onMerged,
  onClose,
}: {
  tracks: readonly Track[];
  onMerged?: () => void;
  onClose: () => void;
}): ReactNode {
  const copies = [...new Map(tracks.map((track) => [track.id, track])).values()].sort(betterSoundFirst);
  const [keepId, setKeepId] = useState(copies[0]?.id ?? '');
  const otherIds = copies.map(({ id }) => id).filter((id) => id !== keepId);
  const action = useAction(() => api.post('/api/tracks/{id}/merge', { id: keepId, body: { otherIds } }), {
    inline: true,
    onSuccess({ track, batch }) {
      onClose();
      onMerged?.();
      toastWithUndo(`Merged into ${quoted(titleOf(track))}`, batch);
    },
  });
  return (
    <FormDialog
      title={`Merge ${counted(copies.length, 'track')}`}
      submitLabel="Merge"
      action={action}
      onSubmit={action.mutate}
      onClose={onClose}
    >
      <p className="muted">
        The track that you keep takes over everybody’s ratings, plays and playlist places. The others are
        hidden, and their files stay.
      </p>
      {unique(copies.map((track) => fold(titleOf(track)))).length > 1 && (
        <Notice tone="warning">These tracks have different titles. Merge only copies of one song.</Notice>
      )}
      <div className="stack" role="radiogroup" aria-label="Track to keep">
        {copies.map((track) => (
          <label key={track.id} className="merge-choice">
            <input
              type="radio"
              name="keep"
              checked={track.id === keepId}
              onChange={() => setKeepId(track.id)}
            />
            <span>
              <strong>{[titleOf(track), track.artist, track.album].filter(Boolean).join(' · ')}</strong>
              <span className="muted">{track.status === 'missing' ? 'Missing' : describeFile(track)}</span>
              <span className="muted">{track.location}</span>
            </span>
          </label>
        ))}
      </div>
    </FormDialog>
  );
}
