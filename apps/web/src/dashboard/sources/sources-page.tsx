import { counted, describeRemoval, quoted } from '@ledgerline/domain';
import {
  Cloud,
  EyeOff,
  Folder,
  FolderInput,
  FolderPlus,
  Lock,
  LockOpen,
  Plus,
  RefreshCw,
  Trash2,
} from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { ActionButton, Confirm, DialogButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { every, useAction, useApi } from '../../api/queries';
import type { Item, SourceStatus } from '../../api/routes';
import { Dialog } from '../../ui/dialog';
import { Ago, Gradually, ListItem } from '../../ui/display';
import { Menu } from '../../ui/menu';
import { Page } from '../../ui/page';
import { Badge, EmptyState, type Tone } from '../../ui/states';
import { Table } from '../../ui/table';
import { Concerns } from '../concerns';
import { AddSourceDialog } from './add-source';
import { MoveSourceDialog } from './move-source';
import { ScanProgress } from './scan-progress';
import { IgnorePatternsDialog, SkippedDialog } from './skipping';

type ProblemFile = Item<'/api/sources/{id}/problems'>;

const STATES: Record<SourceStatus['state'], { label: string; tone: Tone }> = {
  unscanned: { label: 'Not scanned yet', tone: 'neutral' },
  online: { label: 'Online', tone: 'success' },
  incomplete: { label: 'Scanned in part', tone: 'warning' },
  offline: { label: 'Offline', tone: 'danger' },
};

export function SourcesPage(): ReactNode {
  const query = useApi('/api/sources', {}, every(10));
  const actions = (
    <>
      {Boolean(query.data?.items.length) && (
        <ActionButton icon={RefreshCw} run={() => api.post('/api/scans')} done="Scanning every source">
          Scan all
        </ActionButton>
      )}
      <DialogButton variant="primary" icon={Plus} dialog={(close) => <AddSourceDialog onClose={close} />}>
        Add a source
      </DialogButton>
    </>
  );
  return (
    <Page
      title="Sources"
      subtitle="The folders that hold your music. Changes in them are picked up."
      actions={actions}
    >
      <Concerns kinds={['source-offline', 'deletions-held', 'google-sign-in']} />
      <ScanProgress />
      <Loaded query={query}>
        {({ items }) =>
          items.length === 0 ? (
            <EmptyState icon={FolderPlus} title="No sources yet">
              Add a folder on this server or in Google Drive. Its files stay where they are.
            </EmptyState>
          ) : (
            <ul className="item-list card">
              {items.map((source) => (
                <SourceItem
                  key={source.id}
                  source={source}
                  around={items.find(({ id }) => id === source.insideId)}
                />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Page>
  );
}

function SourceItem({ source, around }: { source: SourceStatus; around?: SourceStatus }): ReactNode {
  const { id, kind, name, address, readOnly, state, note, checkedAt, tracks, missing, problems } = source;
  // In the address, so that an offline source's remedy can open it.
  const [params, setParams] = useSearchParams();
  const [removing, setRemoving] = useState(false);
  const [ignoring, setIgnoring] = useState(false);
  const toggle = useAction(() => api.patch('/api/sources/{id}', { id, body: { readOnly: !readOnly } }));
  const title = (
    <>
      {name} <Badge tone={STATES[state].tone}>{STATES[state].label}</Badge>
      {readOnly && <Badge>Read-only</Badge>}
    </>
  );
  const detail = (
    <>
      <div>{kind === 'drive' ? 'Google Drive' : address}</div>
      {counted(tracks, 'track')}
      {missing > 0 && ` · ${missing.toLocaleString('en')} missing`}
      {checkedAt && (
        <>
          {' · checked '}
          <Ago at={checkedAt} />
        </>
      )}
      {note && <div>{note}</div>}
    </>
  );
  const menu = [
    kind === 'local' && {
      label: readOnly ? 'Allow changes to files' : 'Make read-only',
      icon: readOnly ? LockOpen : Lock,
      onSelect: () => toggle.mutate(),
    },
    kind === 'local' && {
      label: 'Change folder',
      icon: FolderInput,
      onSelect: () => setParams({ move: id }, { replace: true }),
    },
    { label: 'Choose what to skip', icon: EyeOff, onSelect: () => setIgnoring(true) },
    { label: 'Remove', icon: Trash2, danger: true, onSelect: () => setRemoving(true) },
  ];
  const actions = (
    <>
      {problems > 0 && (
        <DialogButton small dialog={(close) => <ProblemsDialog source={source} onClose={close} />}>
          {counted(problems, 'problem file')}
        </DialogButton>
      )}
      {source.skipped > 0 && (
        <DialogButton small dialog={(close) => <SkippedDialog source={source} onClose={close} />}>
          {source.skipped.toLocaleString('en')} skipped
        </DialogButton>
      )}
      <ActionButton
        small
        run={() => api.post('/api/scans', { body: { sourceId: id } })}
        done={`Scanning ${quoted(name)}`}
      >
        Scan
      </ActionButton>
      <Menu small label={`More for ${name}`} items={menu} />
      {params.get('move') === id && (
        <MoveSourceDialog source={source} onClose={() => setParams({}, { replace: true })} />
      )}
      {ignoring && <IgnorePatternsDialog source={source} onClose={() => setIgnoring(false)} />}
      {removing && (
        <Confirm
          title={`Remove ${quoted(name)}?`}
          submitLabel="Remove"
          run={() => api.post('/api/sources/{id}/remove', { id, body: { confirm: true } })}
          done={`Removed ${quoted(name)}`}
          onClose={() => setRemoving(false)}
        >
          <p>{describeRemoval(tracks + missing, around?.name)}</p>
        </Confirm>
      )}
    </>
  );
  return <ListItem icon={kind === 'local' ? Folder : Cloud} tone="accent" {...{ title, detail, actions }} />;
}

function ProblemsDialog({ source, onClose }: { source: SourceStatus; onClose: () => void }): ReactNode {
  const query = useApi('/api/sources/{id}/problems', { id: source.id });
  const columns = [
    { header: 'File', cell: ({ location }: ProblemFile) => location.replace(`${source.address}/`, '') },
    { header: 'Problem', cell: ({ message }: ProblemFile) => message },
  ];
  return (
    <Dialog wide title={`Problem files in ${quoted(source.name)}`} onClose={onClose}>
      <p className="muted">These could not be read. Each is tried again once it changes.</p>
      <Loaded query={query}>
        {({ items }) => (
          <Gradually items={items}>
            {(rows) => <Table label="Problem files" {...{ columns, rows }} rowKey={(row) => row.location} />}
          </Gradually>
        )}
      </Loaded>
    </Dialog>
  );
}
