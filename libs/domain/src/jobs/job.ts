export const QUEUE_NAMES = ['scan', 'sheet-sync', 'transcode'] as const;
export type QueueName = (typeof QUEUE_NAMES)[number];

type NoData = Record<string, never>;

/** Each job's payload. A job reads the current state and does what is due, so running it twice is harmless. */
export interface JobData {
  /** Runs the scans that wait in the database, and scans each source that never was. */
  'scan.run': NoData;
  /** The periodic full scan. */
  'scan.everything': NoData;
  'scan.poll-drive': NoData;
  'podcasts.refresh': NoData;
  'backup.run': NoData;
  'sheet.sync': NoData;
  'sheet.poll': NoData;
  /** Plans a batch if the device is due one, and sees it through. */
  'device.sync': { deviceId: string };
  /** Makes files for the batch that runs. The lane only tells these jobs apart. */
  'device.transfer': { deviceId: string; lane: number };
}

export type JobName = keyof JobData;
export type Job = { [Name in JobName]: { name: Name; data: JobData[Name] } }[JobName];

export const QUEUE_OF = {
  'scan.run': 'scan',
  'scan.everything': 'scan',
  'scan.poll-drive': 'scan',
  'podcasts.refresh': 'scan',
  'backup.run': 'scan',
  'sheet.sync': 'sheet-sync',
  'sheet.poll': 'sheet-sync',
  'device.sync': 'transcode',
  'device.transfer': 'transcode',
} as const satisfies Record<JobName, QueueName>;

export type JobNameOn<Queue extends QueueName> = {
  [Name in JobName]: (typeof QUEUE_OF)[Name] extends Queue ? Name : never;
}[JobName];

/** Equal for jobs that do the same work, and so can be done as one. */
export function jobKey({ name, data }: Job): string {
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
