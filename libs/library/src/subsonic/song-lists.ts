import { sampleTrackIds, trackIdsDirectlyIn } from '@ledgerline/store';
import { viewTracks } from '../tracks/find-tracks';
import { searchOf } from '../tracks/track-filter';
import type { TrackFilter } from '../tracks/track-filter';
import type { Track } from '../tracks/track-view';
import { useCase } from '../use-case';

export const randomTracks = useCase(
  'listener',
  async ({ store }, caller, filter: TrackFilter, count: number): Promise<Track[]> => {
    const search = await searchOf(store, caller.id, filter);
    return viewTracks(store, await sampleTrackIds(store, search, count), caller.id);
  },
);

/** The songs of one folder, without those of its subfolders. */
export const tracksInFolder = useCase(
  'listener',
  async ({ store }, caller, { sourceId, path }: { sourceId: string; path: string }): Promise<Track[]> => {
    const search = await searchOf(store, caller.id, { folder: `${sourceId}/${path}` });
    return viewTracks(store, await trackIdsDirectlyIn(store, search, path), caller.id);
  },
);
