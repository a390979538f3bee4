import { hasRole } from '@ledgerline/domain';
import { Columns3, ExternalLink, Eye, RefreshCw, Table2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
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
import { AddColumnsDialog } from './add-columns';
import { Conflicts } from './conflicts';
import { Holds, InvalidCells } from './held';
import { LeftOut, LinkSheet } from './link-sheet';
import { RemovedRows } from './removed-rows';
import { ShareButton } from './share';
import { PreviewDialog, runSync, SyncCounts } from './sync';

export function SheetPage(): ReactNode {
  const isAdmin = hasRole(useUser(), 'admin');
  const query = useApi('/api/sheet', {}, every(5));
  const [search, setSearch] = useSearchParams();
  const actions = query.data?.linked && (
    <>
      <DialogButton icon={Columns3} dialog={(close) => <AddColumnsDialog onClose={close} />}>
        Add columns
      </DialogButton>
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
      {query.data?.linked && isAdmin && search.has('replace') && (
        <Section card title="Link another Sheet">
          <LinkSheet onLinked={() => setSearch({})} />
        </Section>
      )}
      <Concerns
        kinds={[
          'google-sign-in',
          'sheet-lost',
          'sheet-failing',
          'sheet-tab',
          'sheet-columns',
          'sheet-folder',
          'sheet-duplicates',
          'rows-held',
        ]}
      />
      <Loaded query={query}>
        {(status) => (
          <>
            {status.linked && <Holds />}
            {status.linked ? <Status status={status} isAdmin={isAdmin} /> : <Unlinked isAdmin={isAdmin} />}
            {status.linked && <LeftOut names={status.leftOut} isAdmin={isAdmin} />}
            {(status.linked || status.conflicts > 0) && <Conflicts />}
            {status.linked && <InvalidCells />}
            {status.linked && <RemovedRows />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Status({ status, isAdmin }: { status: Answer<'/api/sheet'>; isAdmin: boolean }): ReactNode {
  const { url, lastSyncAt, lastSync, error, delay } = status;
  const isPartial =
    Boolean(lastSync?.held) || lastSync?.problems.some(({ kind }) => kind === 'tab' || kind === 'column');
  const tone = error ? 'danger' : isPartial ? 'warning' : 'success';
  const confirm = {
    title: 'Stop syncing?',
    text: 'The spreadsheet and the library both stay as they are. You can link it, or another, at any time.',
  };
  return (
    <ul className="item-list card">
      <ListItem
        icon={Table2}
        tone={tone}
        title={
          <>
            Linked{' '}
            {tone !== 'success' && <Badge tone={tone}>{error ? 'Not syncing' : 'Syncing in part'}</Badge>}
          </>
        }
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
              onClick={expectEdits}
            >
              <ExternalLink /> Open the Sheet
            </a>
            {isAdmin && <ShareButton />}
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
        {!error && <p className="muted small">{delay}</p>}
        {lastSync && <SyncCounts result={lastSync} />}
      </ListItem>
    </ul>
  );
}

/** After a sync the Sheet is read on for a while, so the first edit need not wait for Drive. The status shows a failure. */
function expectEdits(): void {
  api.post('/api/sheet/sync').catch(() => undefined);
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
