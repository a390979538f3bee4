import type { DeviceSyncCounts } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import { api } from '../../api/client';
import type { Device } from '../../api/generated/openapi';
import { Loaded } from '../../api/loaded';
import { useAction, useApi } from '../../api/queries';
import type { Answer } from '../../api/routes';
import { FormDialog } from '../../ui/dialog';
import { Gradually, Stats } from '../../ui/display';
import { formatBytes } from '../../ui/format';
import { Notice } from '../../ui/states';
import { Table, type Column } from '../../ui/table';

type DevicePreview = Answer<'/api/devices/{id}/plan'>;
type DeviceStep = DevicePreview['steps'][number];

const STEPS_LISTED = 1000;

const ACTIONS: Record<DeviceStep['action'], string> = {
  copy: 'Copy',
  transcode: 'Convert',
  retag: 'Retag',
  rename: 'Rename',
  remove: 'Remove',
  playlist: 'Playlist',
  skip: 'Skip',
};

const COLUMNS: readonly Column<DeviceStep>[] = [
  { header: 'Step', cell: ({ action }) => <span className="unbroken">{ACTIONS[action]}</span> },
  { header: 'File', cell: ({ path, note }) => (note ? `${path} (${note})` : path) },
  {
    header: 'Size',
    align: 'end',
    cell: ({ bytes }) => bytes > 0 && <span className="unbroken">{formatBytes(bytes)}</span>,
  },
];

export function PlanDialog({ device, onClose }: { device: Device; onClose: () => void }): ReactNode {
  const { id } = device;
  // A plan reads the whole device, so it is made once each time that it is asked for.
  const once = { meta: { live: false }, gcTime: 0, refetchOnWindowFocus: false };
  const plan = useApi('/api/devices/{id}/plan', { id, limit: STEPS_LISTED }, once);
  const sync = useAction(() => api.post('/api/devices/{id}/sync', { id }), {
    inline: true,
    onSuccess: onClose,
  });
  return (
    <FormDialog
      wide
      title={`The next sync of ${device.name}`}
      submitLabel="Sync now"
      disabled={!plan.data?.fits}
      action={sync}
      onSubmit={() => sync.mutate()}
      onClose={onClose}
    >
      <Loaded query={plan}>{(preview) => <Plan {...preview} />}</Loaded>
    </FormDialog>
  );
}

function Plan({ steps, fits, bytesToWrite, bytesNeeded, freeBytes, ...counts }: DevicePreview): ReactNode {
  if (steps.length === 0) return <Notice tone="success">The device is up to date.</Notice>;
  return (
    <>
      {!fits && (
        <Notice tone="danger">
          This needs {formatBytes(bytesNeeded)}, and only {formatBytes(freeBytes)} is free. Choose fewer
          tracks or a smaller format.
        </Notice>
      )}
      <Stats
        values={{
          ...plannedCounts(counts),
          'To write': formatBytes(bytesToWrite),
          Free: formatBytes(freeBytes),
        }}
      />
      <Gradually items={steps}>
        {(rows) => (
          <div tabIndex={0} role="group" aria-label="Steps">
            <Table
              label="Steps"
              columns={COLUMNS}
              rows={rows}
              rowKey={(step) => `${step.action} ${step.trackId} ${step.path}`}
            />
          </div>
        )}
      </Gradually>
      {steps.length === STEPS_LISTED && <p className="muted small">Only the first 1,000 steps are listed.</p>}
    </>
  );
}

function plannedCounts({
  copied,
  transcoded,
  retagged,
  renamed,
  removed,
}: DeviceSyncCounts): Record<string, number> {
  const counts = {
    'To copy': copied,
    'To convert': transcoded,
    'To retag': retagged,
    'To rename': renamed,
    'To remove': removed,
  };
  return Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
}
