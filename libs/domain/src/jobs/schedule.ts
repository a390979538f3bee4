import { jobKey } from './job';
import type { Job } from './job';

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
