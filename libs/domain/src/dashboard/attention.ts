import type { Device } from '../devices/device';
import type { DeviceSyncStatus } from '../devices/sync-status';
import { isBatch, jobKey, type Job, type JobInfo, type JobName, type QueueName } from '../jobs/job';
import { CONFIRM_REMOVAL } from '../scan/absence';
import { SCAN_PAUSED, SCAN_STOPPED } from '../scan/scan-request';
import type { SourceKind } from '../sources/source';
import { counted, listed, quoted } from '../text';

export const CONCERN_KINDS = [
  'google-sign-in',
  'source-offline',
  'deletions-held',
  'sheet-lost',
  'sheet-failing',
  'sheet-tab',
  'sheet-columns',
  'sheet-folder',
  'sheet-duplicates',
  'sheet-cells',
  'sheet-held',
  'sheet-conflicts',
  'rows-held',
  'job-failed',
  'no-worker',
  'queue-down',
  'device-failed',
  'device-held',
  'backup-failed',
  'successors-unclear',
  'text-garbled',
] as const;

type ConcernKind = (typeof CONCERN_KINDS)[number];

/** What a remedy must know of the concerns that are about one source, device or job. */
type Subject =
  | { kind: 'source-offline' | 'deletions-held'; sourceId: string; sourceName: string; mayHaveMoved: boolean }
  | { kind: 'device-failed' | 'device-held'; deviceId: string }
  | { kind: 'job-failed'; jobId: string }
  | { kind: 'sheet-lost'; canCreate: boolean; ownColumns: readonly string[] };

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
  invalidCells: number;
  ownColumns: readonly string[];
  /** A service account cannot make a spreadsheet. */
  canCreate: boolean;
  error: string | null;
  conflicts: number;
  lastSync: { held: number; problems: readonly { kind: string; message: string }[] } | null;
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
  'scrobbles.send': 'Scrobble plays',
  'backup.run': 'Write a backup',
  'sheet.sync': 'Sync the Sheet',
  'sheet.poll': 'Check the Sheet',
  'scan.events': 'Follow new sources and plays',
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
  if (message === SCAN_STOPPED || message?.endsWith(SCAN_PAUSED)) {
    const title = `The scan of ${quoted(name)} ${message === SCAN_STOPPED ? 'was stopped' : 'is paused'}`;
    return [{ ...facts, kind: 'source-offline', severity: 'warning', title, detail: cause }];
  }
  if (!message?.includes(CONFIRM_REMOVAL)) {
    const title = `${quoted(name)} ${state === 'offline' ? 'is offline' : 'was scanned only in part'}`;
    return [{ ...facts, kind: 'source-offline', severity: 'error', title }];
  }
  const title = `Files seem to be gone from ${quoted(name)}`;
  return [{ ...facts, kind: 'deletions-held', severity: 'warning', title }];
}

/** The problems of a sync that call for a person, each kind as one concern. */
const SHEET_PROBLEMS = [
  {
    problem: 'tab',
    id: 'sheet-tab',
    kind: 'sheet-tab',
    severity: 'error',
    title: 'A tab of the Sheet is not syncing',
  },
  {
    problem: 'column',
    id: 'sheet-columns',
    kind: 'sheet-columns',
    severity: 'warning',
    title: 'A column of the Sheet is not syncing',
  },
  {
    problem: 'folder',
    id: 'sheet-folder',
    kind: 'sheet-folder',
    severity: 'warning',
    title: 'A folder in the Sheet was not added',
  },
  {
    problem: 'duplicate',
    id: 'sheet-duplicates',
    kind: 'sheet-duplicates',
    severity: 'warning',
    title: 'A track has several rows in the Sheet',
  },
  {
    problem: 'removals-held',
    id: 'sheet-rows',
    kind: 'rows-held',
    severity: 'warning',
    title: 'Many rows wait to be removed from the Sheet',
  },
] as const;
const MOST_TOLD = 5;

export function sheetConcerns(facts: SheetFacts): Concern[] {
  const { error, conflicts, invalidCells, lastSync } = facts;
  const concerns = error === null ? [] : [sheetFailure(error, facts)];
  for (const { problem, ...concern } of SHEET_PROBLEMS) {
    const messages =
      lastSync?.problems.flatMap(({ kind, message }) => (kind === problem ? message : [])) ?? [];
    const untold = messages.splice(MOST_TOLD).length;
    if (untold > 0) messages.push(`And ${untold} more.`);
    if (messages.length > 0) concerns.push({ ...concern, detail: messages.join(' ') });
  }
  if (lastSync && lastSync.held > 0) {
    concerns.push({
      id: 'sheet-held',
      kind: 'sheet-held',
      severity: 'warning',
      title: `The Sheet has ${counted(lastSync.held, 'held change')}`,
      detail:
        'Many cells changed as they do in a slip, such as a sort of one column. They wait for you, and the library is unchanged.',
    });
  }
  if (invalidCells > 0) {
    concerns.push({
      id: 'sheet-cells',
      kind: 'sheet-cells',
      severity: 'warning',
      title: `The Sheet has ${counted(invalidCells, 'invalid cell')}`,
      detail: 'Such a cell is not synced until it is corrected, or the library’s value is put back.',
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

function sheetFailure(error: string, { canCreate, ownColumns }: SheetFacts): Concern {
  const failure = { id: 'sheet', severity: 'error', detail: error } as const;
  if (!error.includes(REPLACE_SHEET)) {
    return { ...failure, kind: 'sheet-failing', title: 'The Sheet is not syncing' };
  }
  return {
    ...failure,
    kind: 'sheet-lost',
    title: 'The Sheet cannot be found',
    canCreate,
    ownColumns,
  };
}

/** What a person gives up with a spreadsheet, as the library does not hold it. */
export function lostWithSheet(ownColumns: readonly string[]): string {
  const named = ownColumns.length > 0 ? ` (${listed(ownColumns.slice(0, 10).map(quoted))})` : '';
  return `Your own columns${named}, tabs and formulas, edits that were not synced yet, and the sharing are not carried over. To keep them, restore the old spreadsheet in Drive instead.`;
}

export function deviceConcerns({ id, name }: Device, { state, error, counts }: DeviceSyncStatus): Concern[] {
  if (state === 'held') {
    const title = `The sync of ${quoted(name)} waits for you`;
    return [
      {
        id: `device:${id}`,
        kind: 'device-held',
        deviceId: id,
        severity: 'warning',
        title,
        detail: error ?? '',
      },
    ];
  }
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

export function backupConcerns(error: string | null): Concern[] {
  if (error === null) return [];
  return [
    {
      id: 'backup',
      kind: 'backup-failed',
      severity: 'error',
      title: 'The latest backup failed',
      detail: error,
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

export const GARBLED_TEXT_CONCERN: Concern = {
  id: 'garbled-text',
  kind: 'text-garbled',
  severity: 'warning',
  title: 'Some tags may be garbled',
  detail:
    'They seem to be in an old code page, but there is too little text to be sure. Confirm the reading, or keep them.',
};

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
