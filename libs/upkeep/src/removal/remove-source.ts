import { actorOf, newBatch } from '@ledgerline/domain';
import type { Source } from '@ledgerline/domain';
import { useCase } from '@ledgerline/library';
import { appendSourceEvent, dropPlaylistFile, getSource } from '@ledgerline/sources';
import { dropSourceRecords, loadPlaylistFiles, someTrackIdsOfSource } from '@ledgerline/store';
import type { LeaseOptions } from '@ledgerline/store';
import { forgetTracks, TRACKS_PER_FORGETTING, whileNothingAddsTracks } from './forget-tracks';

export interface RemovedSource extends Pick<Source, 'id' | 'kind' | 'name'> {
  tracksForgotten: number;
}

/** The source goes with the last of its tracks, so a removal that was cut short can be run again. */
export const removeSource = useCase(
  'admin',
  async ({ store }, caller, sourceId: string, options: LeaseOptions = {}): Promise<RemovedSource> => {
    const { id, kind, name } = await getSource(store, sourceId);
    const origin = newBatch(actorOf(caller));
    let tracksForgotten = 0;
    await whileNothingAddsTracks(store, options, async (signal) => {
      for (let isRemoved = false; !isRemoved;) {
        signal.throwIfAborted();
        isRemoved = await store.write(async (tx) => {
          const source = await getSource(tx, id);
          const ids = await someTrackIdsOfSource(tx, id, TRACKS_PER_FORGETTING);
          tracksForgotten += await forgetTracks(tx, origin, ids);
          if (ids.length === TRACKS_PER_FORGETTING) return false;
          for (const file of await loadPlaylistFiles(tx)) {
            if (file.sourceId === id) await dropPlaylistFile(tx, origin, file);
          }
          await appendSourceEvent(tx, origin, { type: 'SourceRemoved', data: source });
          await dropSourceRecords(tx, id);
          return true;
        });
      }
    });
    return { id, kind, name, tracksForgotten };
  },
);
