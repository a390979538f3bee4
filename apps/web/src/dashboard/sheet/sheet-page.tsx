import { hasRole } from '@ledgerline/domain';
import { ExternalLink, Eye, RefreshCw, Table2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUser } from '../../accounts/visitor';
import { ActionButton, DialogButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { every, useApi } from '../../api/queries';
import type { Answer } from '../../api/routes';
import { Ago, ListItem } from '../../ui/display';
import { Page, Section } from '../../ui/page';
import { Badge, EmptyState } from '../../ui/states';
import { Concerns } from '../concerns';
import { Conflicts } from './conflicts';
import { LinkSheet } from './link-sheet';
import { RemovedRows } from './removed-rows';
import { PreviewDialog, runSync, SyncCounts } from './sync';

export function SheetPage(): ReactNode {
  const isAdmin = hasRole(useUser(), 'admin');
  const query = useApi('/api/sheet', {}, every(5));
  const actions = query.data?.linked && (
    <>
      <DialogButton icon={Eye} dialog={(close) => <PreviewDialog onClose={close} />}>
        Preview the next sync
      </DialogButton>
      <ActionButton variant="primary" icon={RefreshCw} run={() => runSync('sync')}>
        Sync now
      </ActionButton>
    </>
  );
  return (
    <Page
      title="The Sheet"
      subtitle="A Google spreadsheet in which anyone at home can correct the library."
      actions={actions}
    >
      <Concerns kinds={['google-sign-in', 'sheet-lost', 'sheet-failing', 'rows-held']} />
      <Loaded query={query}>
        {(status) => (
          <>
            {status.linked ? <Status status={status} isAdmin={isAdmin} /> : <Unlinked isAdmin={isAdmin} />}
            {(status.linked || status.conflicts > 0) && <Conflicts />}
            {status.linked && <RemovedRows />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Status({ status, isAdmin }: { status: Answer<'/api/sheet'>; isAdmin: boolean }): ReactNode {
  const { url, lastSyncAt, lastSync, error } = status;
  const confirm = {
    title: 'Stop syncing?',
    text: 'The spreadsheet and the library both stay as they are. You can link it, or another, at any time.',
  };
  return (
    <ul className="item-list card">
      <ListItem
        icon={Table2}
        tone={error ? 'danger' : 'success'}
        title={<>Linked {error && <Badge tone="danger">Not syncing</Badge>}</>}
        detail={
          lastSyncAt ? (
            <>
              Last synced <Ago at={lastSyncAt} />
            </>
          ) : (
            'Not synced yet'
          )
        }
        actions={
          <>
            <a
              className="button button-small button-secondary"
              href={url ?? undefined}
              target="_blank"
              rel="noreferrer"
            >
              <ExternalLink /> Open the Sheet
            </a>
            {isAdmin && (
              <ActionButton
                small
                confirm={confirm}
                run={() => api.delete('/api/sheet/link')}
                done="The Sheet is unlinked"
              >
                Unlink
              </ActionButton>
            )}
          </>
        }
      >
        {lastSync && <SyncCounts result={lastSync} />}
      </ListItem>
    </ul>
  );
}

function Unlinked({ isAdmin }: { isAdmin: boolean }): ReactNode {
  return isAdmin ? (
    <Section card title="No Sheet is linked">
      <LinkSheet />
    </Section>
  ) : (
    <EmptyState icon={Table2} title="No Sheet is linked">
      An admin can create or link one.
    </EmptyState>
  );
}
