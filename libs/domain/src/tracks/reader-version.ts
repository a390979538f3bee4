import { PLAIN_FIELDS } from './metadata';
import type { FileContent, FilePlace, TrackState } from './track';
import { decideSighting } from './track-decisions';
import type { TrackEvent } from './track-events';

/** Raise it when reading a file gives more than it did, as with a new field. Every library then reads its files again. */
export const READER_VERSION = 2;

/**
 * A scan read a file that an older reader read last. What the file newly yields was there all along, so it
 * replaces no edit. If the file has changed as well, only a tag that was known to differ does.
 */
export function decideRereading(
  track: TrackState,
  place: FilePlace,
  read: FileContent,
  hasChanged: boolean,
): TrackEvent[] {
  return decideSighting(track, place, read).map((event) => {
    if (event.type !== 'TrackFileChanged' || !track.content) return event;
    const { superseded, ...data } = event.data;
    if (!hasChanged) return { type: 'TrackReread', data };
    const { tags } = track.content;
    const known = superseded.filter((field) => field in tags || !PLAIN_FIELDS.includes(field));
    return { ...event, data: { ...data, superseded: known } };
  });
}
