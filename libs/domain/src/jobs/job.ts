import type { EventType } from '../events/event';

export const QUEUE_NAMES = ['scan', 'sheet-sync', 'transcode'] as const;
export type QueueName = (typeof QUEUE_NAMES)[number];

type NoData = Record<string, never>;

/** An event as it travels on a queue. Its stream holds its ids, as in `track:ID`. */
export interface QueuedEvent {
  type: EventType;
  position: number;
  stream: string;
}

/** Events that a worker follows, in the order of the log. */
export type EventBatch = {
  /** The positions of the first and the last. */
  from: number;
  to: number;
  counts: Partial<Record<EventType, number>>;
  /** The HTTP requests that led to them, for the worker's log. */
  requestIds: string[];
  events: QueuedEvent[];
};

/** Each job's payload. A job can run twice, so its handler reads the current state and does what is due. */
export interface JobData {
  'scan.events': EventBatch;
  /** Runs the scans that wait in the database, and scans each source that never was. */
  'scan.run': NoData;
  /** The periodic full scan. */
  'scan.everything': NoData;
  'scan.poll-drive': NoData;
  'podcasts.refresh': NoData;
  /** Sends on the plays that each user's scrobbling server has yet to get. */
  'scrobbles.send': NoData;
  'backup.run': NoData;
  'sheet.events': EventBatch;
  'sheet.sync': NoData;
  'sheet.poll': NoData;
  'device.events': EventBatch;
  /** Looks in the log for changes that automatic devices have missed. */
  'device.catch-up': NoData;
  /** Syncs the device if it is due. */
  'device.sync': { deviceId: string };
  /** Makes files for the sync that runs. The lane only tells these jobs apart. */
  'device.transfer': { deviceId: string; lane: number };
}

export type JobName = keyof JobData;
export type Job = { [Name in JobName]: { name: Name; data: JobData[Name] } }[JobName];
export type BatchJob = Extract<Job, { data: { from: number; events: QueuedEvent[] } }>;

export const QUEUE_OF = {
  'scan.events': 'scan',
  'scan.run': 'scan',
  'scan.everything': 'scan',
  'scan.poll-drive': 'scan',
  'podcasts.refresh': 'scan',
  'scrobbles.send': 'scan',
  'backup.run': 'scan',
  'sheet.events': 'sheet-sync',
  'sheet.sync': 'sheet-sync',
  'sheet.poll': 'sheet-sync',
  'device.events': 'transcode',
  'device.catch-up': 'transcode',
  'device.sync': 'transcode',
  'device.transfer': 'transcode',
} as const satisfies Record<JobName, QueueName>;

export type JobNameOn<Queue extends QueueName> = {
  [Name in JobName]: (typeof QUEUE_OF)[Name] extends Queue ? Name : never;
}[JobName];

/** A job that serves many requests logs the ids of this many, the latest. */
export const MOST_REQUEST_IDS = 20;
const MOST_EVENTS_IN_HISTORY = 20;

export function isBatch(job: Job): job is BatchJob {
  return 'events' in job.data;
}

/** A scan's large batches would push all else out of the history, so they leave no record once they are done. */
export function isKeptWhenDone(job: Job): boolean {
  return !isBatch(job) || job.data.events.length <= MOST_EVENTS_IN_HISTORY;
}

/** A job as it is listed. A batch's events can be many, and tell who played what, so only their counts show. */
export function withoutEvents(job: Job): Job {
  return isBatch(job) ? { name: job.name, data: { ...job.data, events: [] } } : job;
}

/** Equal for jobs that do the same work, and so can be done as one. */
export function jobKey(job: Job): string {
  if (isBatch(job)) return `${job.name} ${job.data.from}-${job.data.to}`;
  const { name, data } = job;
  const fields = Object.entries(data).sort(([a], [b]) => (a < b ? -1 : 1));
  return fields.length === 0 ? name : `${name} ${JSON.stringify(fields)}`;
}

export const JOB_STATES = ['waiting', 'running', 'done', 'failed', 'cancelled'] as const;
export type JobState = (typeof JOB_STATES)[number];

export interface JobProgress {
  phase?: string;
  done: number;
  /** Null while it is not known. */
  total: number | null;
}

/** A job as people see it. Times are ISO 8601. */
export type JobInfo = Job & {
  id: string;
  queue: QueueName;
  state: JobState;
  /** Failed attempts in a row, and the message of the last. */
  failures: number;
  error: string | null;
  progress: JobProgress | null;
  createdAt: string;
  startedAt: string | null;
  finishedAt: string | null;
};

export type JobCounts = Record<'waiting' | 'running' | 'failed', number>;

/** Each queue keeps this many failed jobs, and as many other finished ones. */
export const JOB_HISTORY = 100;

export interface Schedule {
  job: Job;
  everyMs: number;
}

/** When each schedule last fired, by the key of its job. */
export type Turns = Readonly<Record<string, number>>;

export interface SchedulePlan {
  due: Job[];
  turns: Turns;
  /** Infinity when there are no schedules. */
  nextAt: number;
}

/** A new schedule first fires after one interval. Any number of missed turns count as one. */
export function planSchedules(schedules: readonly Schedule[], before: Turns, now: number): SchedulePlan {
  const due: Job[] = [];
  const turns = { ...before };
  let nextAt = Infinity;
  for (const { job, everyMs } of schedules) {
    const key = jobKey(job);
    const last = before[key];
    const isDue = last !== undefined && now - last >= everyMs;
    // A turn far in the future means that the clock was put back.
    const turn = last === undefined || isDue || last - now > everyMs ? now : last;
    if (isDue) due.push(job);
    turns[key] = turn;
    nextAt = Math.min(nextAt, turn + everyMs);
  }
  return { due, turns, nextAt };
}
