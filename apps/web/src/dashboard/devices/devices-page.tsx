import { listed, quoted, type DeviceSyncState, type DeviceSyncStatus } from '@ledgerline/domain';
import { Pause, Plus, Settings2, Trash2, Usb } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ActionButton, Confirm, DialogButton } from '../../api/actions';
import { api } from '../../api/client';
import type { Device } from '../../api/generated/openapi';
import { Loaded } from '../../api/loaded';
import { every, useAction, useApi } from '../../api/queries';
import { Ago, Lines, ListItem, Progress } from '../../ui/display';
import { formatBytes } from '../../ui/format';
import { Menu } from '../../ui/menu';
import { Page } from '../../ui/page';
import { Badge, EmptyState, Notice, type Tone } from '../../ui/states';
import { Concerns } from '../concerns';
import { DeviceDialog } from './device-dialog';
import { PlanDialog } from './plan-dialog';

const STATES: Record<DeviceSyncState, { label: string; tone: Tone }> = {
  never: { label: 'Never synced', tone: 'neutral' },
  waiting: { label: 'Waiting to sync', tone: 'accent' },
  running: { label: 'Syncing', tone: 'accent' },
  deferred: { label: 'Paused', tone: 'warning' },
  cancelled: { label: 'Cancelled', tone: 'neutral' },
  done: { label: 'Synced', tone: 'success' },
  failed: { label: 'Failed', tone: 'danger' },
  held: { label: 'Waits for you', tone: 'warning' },
};

export function DevicesPage(): ReactNode {
  const add = (
    <DialogButton variant="primary" icon={Plus} dialog={(close) => <DeviceDialog onClose={close} />}>
      Add a device
    </DialogButton>
  );
  return (
    <Page
      title="Devices"
      subtitle="Sticks and players that mirror the library, in a format that they play."
      actions={add}
    >
      <Concerns kinds={['no-worker', 'queue-down']} />
      <Loaded query={useApi('/api/devices', {}, every(1.5))}>
        {({ items }) =>
          items.length === 0 ? (
            <EmptyState icon={Usb} title="No devices yet">
              Plug a stick or a player into the server, and add its folder.
            </EmptyState>
          ) : (
            <ul className="item-list card">
              {items.map((device) => (
                <DeviceItem key={device.id} device={device} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Page>
  );
}

function DeviceItem({ device }: { device: Device }): ReactNode {
  const { name, path, profile, query, playlists, user, auto, connected, unmarked, freeBytes, sync } = device;
  const holds = [
    ...(query === null ? [] : [query ? quoted(query) : 'Every song']),
    ...playlists.map((list) => list.name ?? 'a deleted playlist'),
  ];
  const facts = [
    listed(holds) || 'Every song',
    (Boolean(query) || playlists.length > 0) && `follows ${user ?? 'a former member'}`,
    profile,
    auto && 'syncs by itself',
    freeBytes !== null && `${formatBytes(freeBytes)} free`,
  ];
  return (
    <ListItem
      icon={Usb}
      tone={connected ? 'accent' : 'neutral'}
      title={
        <>
          {name}{' '}
          {!(unmarked && sync.state === 'done') && (
            <Badge tone={STATES[sync.state].tone}>{STATES[sync.state].label}</Badge>
          )}
          {!connected && <Badge>{unmarked ? 'Wiped, or not plugged in' : 'Not plugged in'}</Badge>}
        </>
      }
      detail={
        <>
          <div>{path}</div>
          {facts.filter(Boolean).join(' · ')}
        </>
      }
      actions={<DeviceActions device={device} />}
    >
      {sync.state === 'running' ? (
        <Progress label={sync.total > 0 ? 'Writing files' : 'Planning'} progress={sync} />
      ) : (
        sync.finishedAt && <LastSync {...sync} finishedAt={sync.finishedAt} />
      )}
    </ListItem>
  );
}

function DeviceActions({ device }: { device: Device }): ReactNode {
  const { id, name, path, connected, unmarked, sync } = device;
  const [dialog, setDialog] = useState<'settings' | 'remove' | null>(null);
  const close = (): void => setDialog(null);
  const pause = useAction(() => api.post('/api/devices/{id}/defer', { id }));
  const isUnderWay = sync.state === 'running' || sync.state === 'waiting';
  const menu = [
    { label: 'Settings', icon: Settings2, onSelect: () => setDialog('settings') },
    sync.state !== 'deferred' && { label: 'Pause syncing', icon: Pause, onSelect: () => pause.mutate() },
    { label: 'Remove', icon: Trash2, danger: true, onSelect: () => setDialog('remove') },
  ];
  return (
    <>
      {unmarked && (
        <ActionButton
          small
          confirm={{
            title: `Fill ${quoted(name)} again?`,
            text: `The folder ${path} is there, but nothing in it says that it is this device. Check that the right one is plugged in, or the music is written to whatever is there.`,
          }}
          run={() =>
            api
              .patch('/api/devices/{id}', { id, body: { path } })
              .then(() => api.post('/api/devices/{id}/sync', { id }))
          }
        >
          Fill it again
        </ActionButton>
      )}
      <DialogButton
        small
        disabled={!connected || isUnderWay}
        dialog={(onClose) => <PlanDialog {...{ device, onClose }} />}
      >
        Plan
      </DialogButton>
      <ActionButton
        small
        variant={isUnderWay ? 'secondary' : 'primary'}
        run={() => api.post(`/api/devices/{id}/${isUnderWay ? 'cancel' : 'sync'}`, { id })}
      >
        {isUnderWay ? 'Cancel' : sync.state === 'deferred' ? 'Resume' : 'Sync'}
      </ActionButton>
      <Menu small label={`More for ${name}`} items={menu} />
      {dialog === 'settings' && <DeviceDialog device={device} onClose={close} />}
      {dialog === 'remove' && (
        <Confirm
          title={`Remove ${quoted(name)}?`}
          submitLabel="Remove"
          run={() => api.delete('/api/devices/{id}', { id })}
          onClose={close}
        >
          <p>Ledgerline stops syncing it. The music that is on it stays.</p>
        </Confirm>
      )}
    </>
  );
}

function LastSync({
  state,
  finishedAt,
  counts,
  error,
  problems,
}: DeviceSyncStatus & { finishedAt: string }): ReactNode {
  if (state === 'held') return <Notice tone="warning">{error}</Notice>;
  const { copied, transcoded: converted, retagged, renamed, removed, failed } = counts;
  const done = Object.entries({ copied, converted, retagged, renamed, removed, failed }).flatMap(
    ([verb, count]) => (count > 0 ? `${count.toLocaleString('en')} ${verb}` : []),
  );
  return (
    <>
      <p className="muted small">
        Last sync <Ago at={finishedAt} />: {done.join(', ') || 'no file changed'}.
      </p>
      {error && <Notice tone="danger">{error}</Notice>}
      {problems.length > 0 && <Lines lines={problems.map(({ path, message }) => `${path}: ${message}`)} />}
    </>
  );
}
