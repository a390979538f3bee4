import { decideEdit, newBatch, parseEdit, userIdOf } from '@ledgerline/domain';
import type { Actor } from '@ledgerline/domain';
import type { Store } from '@ledgerline/store';
import { changeTracks } from './change-tracks';
import { getTrack } from './find-tracks';
import type { Track } from './track-view';

export interface EditOutcome {
  track: Track;
  /** What `undo` takes; null when the track already had those values. */
  batch: string | null;
}

export async function editTrack(
  store: Store,
  actor: Actor,
  id: string,
  fields: Readonly<Record<string, unknown>>,
): Promise<EditOutcome> {
  const changes = parseEdit(fields);
  const origin = newBatch(actor);
  const trackId = (await getTrack(store, id, userIdOf(actor))).id;
  return store.write(async (tx) => {
    const events = await changeTracks(tx, origin, [trackId], (track) =>
      track ? decideEdit(track, changes) : [],
    );
    return {
      track: await getTrack(tx, trackId, userIdOf(actor)),
      batch: events.length > 0 ? origin.batch : null,
    };
  });
}
