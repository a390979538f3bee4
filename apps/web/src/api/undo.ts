import { counted } from '@ledgerline/domain';
import type { UndoOutcome } from '@ledgerline/library';
import { toast } from '../ui/toast';
import { api } from './client';
import { refreshQueries } from './queries';

export function undoBatch(batch: string, force = false): Promise<UndoOutcome> {
  return api
    .post<UndoOutcome>(`/api/batches/${encodeURIComponent(batch)}/undo`, { force })
    .finally(() => void refreshQueries());
}

export function describeUndo({ tracksChanged, kept, keptInPlaylists }: UndoOutcome): string {
  const keptCount = kept.length + keptInPlaylists.length;
  if (keptCount > 0) return `Undone, but for ${counted(keptCount, 'value')} changed again since`;
  return tracksChanged > 1 ? `Undone on ${counted(tracksChanged, 'track')}` : 'Undone';
}

/** Reports a change, with a button that reverses it. The batch is null when nothing changed. */
export function toastWithUndo(message: string, batch: string | null | undefined): void {
  if (!batch) return toast(message);
  const run = async (): Promise<void> => toast(describeUndo(await undoBatch(batch)));
  toast(message, { action: { label: 'Undo', run } });
}
