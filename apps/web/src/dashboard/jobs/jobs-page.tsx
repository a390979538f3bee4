import { counted, jobLabel, QUEUE_NAMES, QUEUE_WORK, withoutRepeats } from '@ledgerline/domain';
import type { Job, JobCounts, JobState, QueueName, WorkerInfo } from '@ledgerline/domain';
import { Ban, Check, CircleAlert, Clock, Cog, type LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { every, useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { Ago, capitalised, ListItem, Progress, Stats } from '../../ui/display';
import { Page, Section, Tabs } from '../../ui/page';
import { Badge, type Tone } from '../../ui/states';

/** The document leaves a job's name and data open, and the domain lists them. */
type JobInfo = Item<'/api/jobs'> & Job;

const STATES: Record<JobState, { icon: LucideIcon; tone: Tone }> = {
  waiting: { icon: Clock, tone: 'neutral' },
  running: { icon: Cog, tone: 'accent' },
  done: { icon: Check, tone: 'success' },
  failed: { icon: CircleAlert, tone: 'danger' },
  cancelled: { icon: Ban, tone: 'neutral' },
};

const FILTERS = [
  { value: '', label: 'All' },
  { value: 'running', label: 'Running' },
  { value: 'waiting', label: 'Waiting' },
  { value: 'failed', label: 'Failed' },
] as const;

export function JobsPage(): ReactNode {
  const [state, setState] = useState<JobState | ''>('');
  const counts = useApi('/api/jobs/counts', {}, every(2));
  const workers = useApi('/api/jobs/workers', {}, every(5)).data?.items;
  const jobs = useApi('/api/jobs', { state: state || undefined, limit: 100 }, every(2));
  return (
    <Page title="Jobs" subtitle="The work that goes on in the background, and the workers that do it.">
      {counts.data && (
        <div className="chart-grid">
          {QUEUE_NAMES.map((name) => (
            <Queue
              key={name}
              name={name}
              counts={counts.data[name]}
              workers={workers?.filter(({ queue }) => queue === name)}
            />
          ))}
        </div>
      )}
      <Section card title="Recent jobs">
        <Tabs label="Which jobs" tabs={FILTERS} value={state} onChange={setState} />
        <Loaded query={jobs}>
          {({ items }) =>
            items.length === 0 ? (
              <p className="muted">No {state} jobs.</p>
            ) : (
              <ul className="item-list">
                {withoutRepeats(items as JobInfo[]).map((job) => (
                  <JobItem key={job.id} job={job} />
                ))}
              </ul>
            )
          }
        </Loaded>
      </Section>
    </Page>
  );
}

function Queue({
  name,
  counts,
  workers,
}: {
  name: QueueName;
  counts: JobCounts;
  workers?: WorkerInfo[];
}): ReactNode {
  const badge = workers && (
    <Badge tone={workers.length > 0 ? 'success' : 'danger'}>
      {workers.length > 0 ? counted(workers.length, 'worker') : 'No worker'}
    </Badge>
  );
  return (
    <Section card title={capitalised(QUEUE_WORK[name])} actions={badge}>
      <Stats values={{ Running: counts.running, Waiting: counts.waiting, Failed: counts.failed }} />
      {workers && (
        <p className="muted small">
          {workers.map(({ host, pid }) => `Process ${pid} on ${host}`).join(' · ') ||
            'Its jobs wait until one starts.'}
        </p>
      )}
    </Section>
  );
}

function JobItem({ job }: { job: JobInfo }): ReactNode {
  const { id, state, failures, error, progress } = job;
  const button = (verb: 'retry' | 'dismiss' | 'cancel', done: string): ReactNode => (
    <ActionButton small run={() => api.post(`/api/jobs/{id}/${verb}`, { id })} done={done}>
      {capitalised(verb)}
    </ActionButton>
  );
  const actions =
    state === 'failed' ? (
      <>
        {button('retry', 'The job will run again')}
        {button('dismiss', 'Dismissed')}
      </>
    ) : (
      (state === 'waiting' || state === 'running') && button('cancel', 'The job is cancelled')
    );
  const detail = (
    <>
      {capitalised(state)} · <Ago at={job.finishedAt ?? job.startedAt ?? job.createdAt} />
      {failures > 0 && ` · ${counted(failures, 'failed attempt')}`}
      {error && <div>{error}</div>}
    </>
  );
  return (
    <ListItem {...STATES[state]} title={jobLabel(job)} {...{ detail, actions }}>
      {state === 'running' && progress && (
        <Progress label={capitalised(progress.phase ?? 'Working')} progress={progress} />
      )}
    </ListItem>
  );
}
