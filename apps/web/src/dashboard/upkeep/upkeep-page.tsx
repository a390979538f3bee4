import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { Page } from '../../ui/page';
import { Tabs } from '../../ui/tabs';
import { Backups } from './backups';
import { Duplicates } from './duplicates';
import { Health } from './health';
import { ImportAndExport } from './importing';
import { Integrity } from './integrity';
import { Missing } from './missing';
import { Trash } from './trash';

const TASKS = [
  { value: 'missing', label: 'Missing', panel: Missing },
  { value: 'duplicates', label: 'Duplicates', panel: Duplicates },
  { value: 'trash', label: 'Trash', panel: Trash },
  { value: 'import', label: 'Import and export', panel: ImportAndExport },
  { value: 'verify', label: 'Verify', panel: Integrity },
  { value: 'backups', label: 'Backups', panel: Backups },
  { value: 'health', label: 'Health', panel: Health },
] as const;

export function UpkeepPage(): ReactNode {
  const [params, setParams] = useSearchParams();
  const task = TASKS.find(({ value }) => value === params.get('task')) ?? TASKS[0];
  return (
    <Page title="Upkeep" subtitle="Tidy the library. Nothing here deletes a music file.">
      <Tabs
        label="Tasks"
        tabs={TASKS}
        value={task.value}
        onChange={(value) => setParams({ task: value }, { replace: true })}
      />
      <task.panel />
    </Page>
  );
}
