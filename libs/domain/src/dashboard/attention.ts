import type { Device } from '../devices/device';
import type { DeviceSyncStatus } from '../devices/sync-status';
import { isBatch, jobKey, type Job, type JobInfo, type JobName, type QueueName } from '../jobs/job';
import { CONFIRM_REMOVAL } from '../scan/absence';
import type { SourceKind } from '../sources/source';
import { counted, listed, quoted } from '../text';

export const CONCERN_KINDS = [
  'google-sign-in',
  'source-offline',
  'deletions-held',
  'sheet-lost',
  'sheet-failing',
  'sheet-conflicts',
  'rows-held',
  'job-failed',
  'no-worker',
  'queue-down',
  'device-failed',
  'successors-unclear',
] as const;

type ConcernKind = (typeof CONCERN_KINDS)[number];

/** What a remedy must know of the concerns that are about one source, device or job. */
type Subject =
  | { kind: 'source-offline' | 'deletions-held'; sourceId: string; sourceName: string; mayHaveMoved: boolean }
  | { kind: 'device-failed'; deviceId: string }
  | { kind: 'job-failed'; jobId: string };

/** Something that will not mend without a person. */
export type Concern = (Subject | { kind: Exclude<ConcernKind, Subject['kind']> }) & {
  id: string;
  /** `error`: some work has stopped. `warning`: a decision waits. */
  severity: 'error' | 'warning';
  title: string;
  detail: string;
};

interface SourceFacts {
  id: string;
  kind: SourceKind;
  name: string;
  state: string;
  message: string | null;
}

interface SheetFacts {
  error: string | null;
  conflicts: number;
  lastSync: { problems: readonly { kind: string; message: string }[] } | null;
}

export const QUEUE_WORK: Readonly<Record<QueueName, string>> = {
  scan: 'scans',
  'sheet-sync': 'Sheet syncs',
  transcode: 'device syncs',
};

const JOB_LABELS: Readonly<Partial<Record<JobName, string>>> = {
  'scan.run': 'Scan for changes',
  'scan.everything': 'Scan every source',
  'scan.poll-drive': 'Check Google Drive',
  'podcasts.refresh': 'Refresh podcasts',
  'sheet.sync': 'Sync the Sheet',
  'sheet.poll': 'Check the Sheet',
  'scan.events': 'Follow new sources',
  'sheet.events': 'Follow changes for the Sheet',
  'device.events': 'Follow changes for devices',
  'device.catch-up': 'Check for devices that are behind',
  'device.sync': 'Sync a device',
  'device.transfer': 'Write files to a device',
};

/** Being signed out is a concern only when there are Drive folders or a Sheet. */
export function googleConcerns(
  google: { state: string; message: string | null },
  isNeeded: boolean,
): Concern[] {
  if (google.state === 'signed-in' || (google.state === 'signed-out' && !isNeeded)) return [];
  const cause = google.state === 'unusable' ? `${google.message ?? ''} ` : '';
  return [
    {
      id: 'google',
      kind: 'google-sign-in',
      severity: 'error',
      title:
        google.state === 'expired'
          ? 'The Google sign-in has expired'
          : 'Ledgerline is not signed in to Google',
      detail: `${cause}Drive folders and the Sheet wait until you sign in. Nothing is removed.`,
    },
  ];
}

export function sourceConcerns({ id: sourceId, kind, name, state, message }: SourceFacts): Concern[] {
  if (state !== 'offline' && state !== 'incomplete') return [];
  // The message begins by saying what the title says.
  const cause = (message ?? '').replace(`"${name}" `, '').replace(/^[^:]* kept: /, '');
  const detail = `Its tracks are kept: ${cause}`;
  const mayHaveMoved = kind === 'local' && state === 'offline';
  const facts = { id: `source:${sourceId}`, sourceId, sourceName: name, mayHaveMoved, detail };
  if (!message?.includes(CONFIRM_REMOVAL)) {
    const title = `${quoted(name)} ${state === 'offline' ? 'is offline' : 'was scanned only in part'}`;
    return [{ ...facts, kind: 'source-offline', severity: 'error', title }];
  }
  const title = `Files seem to be gone from ${quoted(name)}`;
  return [{ ...facts, kind: 'deletions-held', severity: 'warning', title }];
}

export function sheetConcerns({ error, conflicts, lastSync }: SheetFacts): Concern[] {
  const concerns = error === null ? [] : [sheetFailure(error)];
  const held = lastSync?.problems.filter((problem) => problem.kind === 'removals-held') ?? [];
  if (held.length > 0) {
    concerns.push({
      id: 'sheet-rows',
      kind: 'rows-held',
      severity: 'warning',
      title: 'Many rows wait to be removed from the Sheet',
      detail: held.map((problem) => problem.message).join(' '),
    });
  }
  if (conflicts > 0) {
    concerns.push({
      id: 'sheet-conflicts',
      kind: 'sheet-conflicts',
      severity: 'warning',
      title: `The Sheet has ${counted(conflicts, 'conflict')}`,
      detail: 'A value was changed both here and on the Sheet. The library’s stands until you choose.',
    });
  }
  return concerns;
}

/** Ends the message about a spreadsheet that is deleted, trashed or unshared, and no other. */
export const REPLACE_SHEET = 'or replace it with another Sheet';

function sheetFailure(error: string): Concern {
  const failure = { id: 'sheet', severity: 'error', detail: error } as const;
  if (!error.includes(REPLACE_SHEET)) {
    return { ...failure, kind: 'sheet-failing', title: 'The Sheet is not syncing' };
  }
  return {
    ...failure,
    kind: 'sheet-lost',
    title: 'The Sheet cannot be found',
  };
}

export function deviceConcerns({ id, name }: Device, { state, error, counts }: DeviceSyncStatus): Concern[] {
  const stopped = state === 'failed';
  if (!stopped && !(state === 'done' && counts.failed > 0)) return [];
  return [
    {
      id: `device:${id}`,
      kind: 'device-failed',
      deviceId: id,
      severity: stopped ? 'error' : 'warning',
      title: stopped
        ? `The sync of ${quoted(name)} failed`
        : `${counted(counts.failed, 'track')} did not reach ${quoted(name)}`,
      detail: error ?? 'The other tracks were written.',
    },
  ];
}

export function successorConcerns(songs: number): Concern[] {
  if (songs === 0) return [];
  return [
    {
      id: 'successors',
      kind: 'successors-unclear',
      severity: 'warning',
      title: `${counted(songs, 'missing song')} may still be here`,
      detail: 'Other files resemble what is gone. Choose which is the same song, or prune it if none is.',
    },
  ];
}

export function jobLabel({ name }: Job): string {
  return JOB_LABELS[name] ?? name;
}

export function jobConcern(job: JobInfo): Concern {
  const { id, error } = job;
  return {
    id: `job:${id}`,
    kind: 'job-failed',
    jobId: id,
    severity: 'error',
    title: `A job failed: ${jobLabel(job)}`,
    detail: error ?? '',
  };
}

export function workerConcerns(unattended: readonly QueueName[]): Concern[] {
  if (unattended.length === 0) return [];
  return [
    {
      id: 'workers',
      kind: 'no-worker',
      severity: 'error',
      title: `No worker runs ${listed(unattended.map((queue) => QUEUE_WORK[queue]))}`,
      detail:
        'The work waits, and is done once a worker starts. Start the missing ones, or the server with its own workers.',
    },
  ];
}

export function queueConcern(cause: string): Concern {
  return {
    id: 'queue',
    kind: 'queue-down',
    severity: 'error',
    title: 'Background work has stopped',
    detail: `${cause} Edits are still saved, and the work resumes by itself.`,
  };
}

export interface WorkerInfo {
  id: string;
  queue: QueueName;
  host: string;
  pid: number;
}

/** Where workers say that they are alive. An entry lapses within a minute unless it is announced again. */
export interface WorkerRoster {
  announce(worker: WorkerInfo): Promise<void>;
  withdraw(worker: WorkerInfo): Promise<void>;
  workers(): Promise<WorkerInfo[]>;
}

export interface FailureHistory {
  /** Drops the record of a failed job. False if there is no such failed job. */
  forgetFailure(id: string): Promise<boolean>;
}

/** The failed jobs whose work has not been queued again since. */
export function standingFailures(jobs: readonly JobInfo[]): JobInfo[] {
  const latest = new Map<string, JobInfo>();
  for (const job of jobs) {
    const other = latest.get(jobKey(job));
    if (job.state !== 'cancelled' && (!other || job.createdAt > other.createdAt))
      latest.set(jobKey(job), job);
  }
  return [...latest.values()].filter((job) => job.state === 'failed');
}

/** Routine checks would crowd out all else, so of the same work only the latest success is kept. Newest first. */
export function withoutRepeats(jobs: readonly JobInfo[]): JobInfo[] {
  const done = jobs.filter(({ state }) => state === 'done').reverse();
  const workOf = (job: JobInfo): string => (isBatch(job) ? job.name : jobKey(job));
  const latest = new Map(done.map((job) => [workOf(job), job]));
  return jobs.filter((job) => job.state !== 'done' || latest.get(workOf(job)) === job);
}
