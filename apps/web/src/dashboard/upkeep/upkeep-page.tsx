import { CircleCheck, CircleX, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { Form } from '../../api/actions';
import { api } from '../../api/client';
import { useAction } from '../../api/queries';
import { ListItem } from '../../ui/display';
import { Page, Section, Tabs } from '../../ui/page';
import { Badge } from '../../ui/states';
import { Backups } from './backups';
import { Duplicates } from './duplicates';
import { GarbledText } from './garbled-text';
import { ImportAndExport } from './importing';
import { Integrity } from './integrity';
import { Missing } from './missing';
import { Successors } from './successors';
import { Trash } from './trash';

const TASKS = [
  { value: 'missing', label: 'Missing', panel: MissingTracks },
  { value: 'duplicates', label: 'Duplicates', panel: Duplicates },
  { value: 'text', label: 'Garbled text', panel: GarbledText },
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

function MissingTracks(): ReactNode {
  return (
    <>
      <Successors />
      <Missing />
    </>
  );
}

const LOOKS = {
  ok: { icon: CircleCheck, tone: 'success', word: 'Fine' },
  warning: { icon: TriangleAlert, tone: 'warning', word: 'Warning' },
  failed: { icon: CircleX, tone: 'danger', word: 'Failed' },
} as const;

function Health(): ReactNode {
  const doctor = useAction(() => api.post('/api/doctor'), { inline: true });
  return (
    <Section card title="Health">
      <Form submitLabel="Run the checks" action={doctor} onSubmit={() => doctor.mutate()}>
        <p className="muted">Checks all that the server depends on, and says how to mend each part.</p>
      </Form>
      {doctor.data && (
        <ul className="item-list">
          {doctor.data.items.map(({ name, state, message }) => {
            const { icon, tone, word } = LOOKS[state];
            const badge = <Badge tone={tone}>{word}</Badge>;
            return (
              <ListItem key={name} icon={icon} tone={tone} title={name} detail={message} actions={badge} />
            );
          })}
        </ul>
      )}
    </Section>
  );
}
