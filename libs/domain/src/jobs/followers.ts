import { groupBy, unique } from '../collections';
import type { Actor } from '../envelope';
import type { EventType } from '../events/event';
import type { TrackType } from '../tracks/track-types';
import { isBatch, MOST_REQUEST_IDS, QUEUE_OF } from './job';
import type { BatchJob, Job, JobNameOn, QueueName } from './job';

/** The part of an event that decides who follows it. */
export interface EventHead {
  position: number;
  stream: string;
  type: EventType;
  actor: Actor;
  /** The id of the HTTP request that led to it. */
  request: string | null;
  /** For an event of a track, whether that is a song, an episode or something else. */
  trackType: TrackType | null;
}

interface Follower<Queue extends QueueName> {
  /** The job that brings it the events. */
  batchJob: BatchJob['name'] & JobNameOn<Queue>;
  follows: readonly EventType[];
  ignores?: (event: EventHead) => boolean;
  /** Does from the database all that any earlier event called for, so it makes up for lost batches. */
  catchUp: { job: Job & { name: JobNameOn<Queue> }; delayMs: number };
}

/** How long a Sheet sync waits after an event, so that a burst of edits is one write. */
export const SHEET_SYNC_DELAY_MS = 1000;

const TRACK_CHANGES = [
  'TrackAdded',
  'TrackFileChanged',
  'TrackReread',
  'TrackMoved',
  'TrackWentMissing',
  'TrackTrashed',
  'TrackReturned',
  'TrackForgotten',
  'TrackRecalled',
  'TrackBackdated',
  'TrackImported',
  'TrackDivided',
  'TrackMadeWhole',
  'CopiesMerged',
  'CopiesSeparated',
  'KeywordsChanged',
  'MetadataEdited',
] as const satisfies EventType[];

/** What the worker of each queue follows. It is here because the relay also runs where that worker does not. */
export const FOLLOWERS: { readonly [Queue in QueueName]: Follower<Queue> } = {
  scan: {
    batchJob: 'scan.events',
    // Plays need no catching up, as a schedule sends those that are left.
    follows: ['SourceAdded', 'SourceChanged', 'PlayRecorded'],
    catchUp: { job: { name: 'scan.run', data: {} }, delayMs: 0 },
  },
  'sheet-sync': {
    batchJob: 'sheet.events',
    follows: [
      ...TRACK_CHANGES,
      'SourceAdded',
      'SheetLinked',
      'SheetUnlinked',
      'SheetConflictResolved',
      'SheetRowRestored',
    ],
    // What a sync recorded is in the Sheet already, and only songs have rows.
    ignores: ({ actor, trackType }) => actor === 'sheet' || (trackType !== null && trackType !== 'song'),
    catchUp: { job: { name: 'sheet.sync', data: {} }, delayMs: SHEET_SYNC_DELAY_MS },
  },
  transcode: {
    batchJob: 'device.events',
    follows: [
      ...TRACK_CHANGES,
      'DeviceAdded',
      'DeviceChanged',
      'DeviceRemoved',
      // A device's query can select by these.
      'RatingChanged',
      'StarChanged',
      'PlayRecorded',
      'PlaysImported',
      'PlaylistCreated',
      'PlaylistRenamed',
      'PlaylistSharingChanged',
      'PlaylistSelectionChanged',
      'PlaylistEntriesAdded',
      'PlaylistEntriesRemoved',
      'PlaylistEntriesMoved',
      'PlaylistEntriesReplaced',
      'PlaylistDeleted',
      'PlaylistRestored',
    ],
    catchUp: { job: { name: 'device.catch-up', data: {} }, delayMs: 0 },
  },
};

/** The job that brings a queue's worker those of the events that it follows, or null if it follows none. */
export function batchFor(queue: QueueName, heads: readonly EventHead[]): BatchJob | null {
  const { batchJob, follows, ignores } = FOLLOWERS[queue];
  const followed = heads.filter((head) => follows.includes(head.type) && !ignores?.(head));
  const [first, last] = [followed[0], followed.at(-1)];
  if (!first || !last) return null;
  const counts = [...groupBy(followed, ({ type }) => type)].map(([type, all]) => [type, all.length] as const);
  const data = {
    from: first.position,
    to: last.position,
    counts: Object.fromEntries(counts),
    requestIds: unique(followed.flatMap(({ request }) => request ?? [])).slice(-MOST_REQUEST_IDS),
    events: followed.map(({ type, position, stream }) => ({ type, position, stream })),
  };
  return { name: batchJob, data };
}

/** What runs in place of a failed job. A batch's record is read without its events, so its worker catches up. */
export function jobToRetry(failed: Job): Job {
  return isBatch(failed) ? FOLLOWERS[QUEUE_OF[failed.name]].catchUp.job : failed;
}
