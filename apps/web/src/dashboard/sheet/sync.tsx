import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { api } from '../../api/client';
import type { SyncResult } from '../../api/generated/openapi';
import { Loaded } from '../../api/loaded';
import { toastWithUndo, useAction } from '../../api/queries';
import { FormDialog } from '../../ui/dialog';
import { Lines, Stats } from '../../ui/display';
import { Select } from '../../ui/fields';
import { PlannedChanges } from './planned-changes';

const MODES = [
  { value: 'sync', label: 'Both ways' },
  { value: 'push', label: 'Only write to the Sheet' },
  { value: 'pull', label: 'Only take from the Sheet' },
] as const;

type Mode = (typeof MODES)[number]['value'];

export async function runSync(mode: Mode): Promise<void> {
  const { complete, held, problems, batch } = await api.post(`/api/sheet/${mode}`);
  const isWhole = complete && held === 0 && problems.every(({ kind }) => kind !== 'column');
  toastWithUndo(isWhole ? 'The Sheet is synced' : 'The Sheet is synced only in part', batch);
}

export function SyncCounts({ result }: { result: SyncResult }): ReactNode {
  const counts = Object.entries({
    'Folders added': result.foldersAdded,
    'Tracks added': result.tracksAdded,
    'Tracks updated': result.tracksUpdated,
    'Rows added': result.rowsAdded,
    'Rows updated': result.rowsUpdated,
    'Rows removed': result.rowsRemoved,
    'Rows kept': result.rowsPreserved,
    Conflicts: result.conflicts,
    'Held changes': result.held,
  }).filter(([, count]) => count > 0);
  return (
    <>
      {counts.length > 0 ? (
        <Stats values={Object.fromEntries(counts)} />
      ) : (
        <p className="muted">{result.dryRun ? 'Nothing would change.' : 'Nothing needed to change.'}</p>
      )}
      {result.problems.length > 0 && <Lines lines={result.problems.map(({ message }) => message)} />}
    </>
  );
}

export function PreviewDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [mode, setMode] = useState<Mode>('sync');
  // Each preview reads the whole spreadsheet, so none is repeated unasked.
  const preview = useQuery({
    queryKey: ['sheet preview', mode],
    queryFn: () => api.post(`/api/sheet/${mode}`, { body: { dryRun: true } }),
    meta: { live: false },
    gcTime: 0,
    refetchOnWindowFocus: false,
  });
  const sync = useAction(runSync, { inline: true, onSuccess: onClose });
  return (
    <FormDialog
      wide
      title="The next sync"
      submitLabel="Sync now"
      action={sync}
      onSubmit={() => sync.mutate(mode)}
      onClose={onClose}
    >
      <Select label="Direction" options={MODES} value={mode} onChange={setMode} />
      <Loaded query={preview}>
        {(result) => (
          <>
            <SyncCounts result={result} />
            <PlannedChanges result={result} />
          </>
        )}
      </Loaded>
    </FormDialog>
  );
}
