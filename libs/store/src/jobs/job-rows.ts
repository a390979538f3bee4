import type { Job, JobInfo, JobProgress, JobState, QueueName } from '@ledgerline/domain';
import type { Job as JobRow } from '../generated/sqlite/client';

export type { JobRow };

export function jobOf({ name, data }: JobRow): Job {
  return { name, data: JSON.parse(data) as unknown } as Job;
}

export function infoOf(row: JobRow): JobInfo {
  const time = (ms: number | null): string | null => (ms === null ? null : new Date(ms).toISOString());
  return {
    id: row.id,
    queue: row.queue as QueueName,
    ...jobOf(row),
    state: row.state as JobState,
    failures: row.failures,
    error: row.error,
    progress: row.progress === null ? null : (JSON.parse(row.progress) as JobProgress),
    createdAt: new Date(row.createdAt).toISOString(),
    startedAt: time(row.startedAt),
    finishedAt: time(row.finishedAt),
  };
}
