import { actorOf, decideEdit, newBatch, parseEdit } from '@ledgerline/domain';
import { forEditors } from '../use-case';
import { changeTracks } from './change-tracks';
import { passEditsToParts } from './edit-parts';
import { getTrack } from './find-tracks';
import type { Track } from './track-view';

export interface EditOutcome {
  track: Track;
  /** What `undo` takes; null when the track already had those values. */
  batch: string | null;
}

export const editTrack = forEditors(
  async ({ store }, caller, id: string, fields: Readonly<Record<string, unknown>>): Promise<EditOutcome> => {
    const changes = parseEdit(fields);
    const origin = newBatch(actorOf(caller));
    const trackId = (await getTrack(store, id, caller.id)).id;
    return store.write(async (tx) => {
      const events = await changeTracks(tx, origin, [trackId], (track) =>
        track ? decideEdit(track, changes) : [],
      );
      await passEditsToParts(tx, origin, events);
      return {
        track: await getTrack(tx, trackId, caller.id),
        batch: events.length > 0 ? origin.batch : null,
      };
    });
  },
);
