import type { Actor } from '../envelope';
import type { EventType } from '../events/event';
import type { EntryType } from '../tracks/entry-types';
import { isTrackStream } from '../tracks/track-events';
import { jobKey } from './job';
import type { Job } from './job';

/** The part of an event that decides what work it calls for. */
export interface EventHead {
  position: number;
  stream: string;
  type: EventType;
  actor: Actor;
  /** The id of the HTTP request that led to it. */
  request: string | null;
  /** For an event of a track, whether that is a song, an episode or something else. */
  entryType: EntryType | null;
}

export interface JobRequest {
  job: Job;
  delayMs: number;
}

const SCAN: JobRequest = { job: { name: 'scan.run', data: {} }, delayMs: 0 };
/** The delay lets a burst of edits go in one batch. */
const SYNC: JobRequest = { job: { name: 'sheet.sync', data: {} }, delayMs: 1000 };

/** Does all that any earlier event called for, so it makes up for jobs that were lost. */
export const CATCH_UP_JOBS: readonly JobRequest[] = [SCAN, SYNC];

/** The work that the events call for, each job once. */
export function jobsForEvents(events: readonly EventHead[]): JobRequest[] {
  return [...new Map(events.flatMap(jobsForEvent).map((request) => [jobKey(request.job), request])).values()];
}

function jobsForEvent({ stream, type, actor }: EventHead): JobRequest[] {
  if (type === 'SourceAdded') return [SCAN, SYNC];
  // What a sync recorded is in the Sheet already.
  if (actor === 'sheet') return [];
  return isTrackStream(stream) || type.startsWith('Sheet') ? [SYNC] : [];
}
