import type { Caller, Source, SourceKind, SourceOf, TrackState } from '@ledgerline/domain';
import { noSuchTrack, type Library } from '@ledgerline/library';
import { loadFoundTracks, loadSources, loadTracks } from '@ledgerline/store';
import { driveDriver } from './drive/drive-driver';
import type { SourceDriver, TrackFiles } from './driver/source-driver';
import { localDriver } from './local/local-driver';

const DRIVERS: { [Kind in SourceKind]: SourceDriver<SourceOf<Kind>> } = {
  local: localDriver,
  drive: driveDriver,
};

export function driverOf({ kind }: Pick<Source, 'kind'>): SourceDriver {
  return DRIVERS[kind];
}

export function filesOf(library: Library, sources: readonly Source[], track: TrackState): TrackFiles {
  const source = sources.find(({ id }) => id === track.place.sourceId);
  if (source) return driverOf(source).files(library, source, track);
  // A station, an episode or a catalogue's track has only an address.
  return { track, isRemote: false, audio: () => Promise.resolve(null), nearby: () => Promise.resolve([]) };
}

export async function filesOfTrack(library: Library, trackId: string): Promise<TrackFiles> {
  const track = (await loadTracks(library.store, [trackId])).get(trackId);
  if (!track) throw noSuchTrack(trackId);
  return filesOf(library, await loadSources(library.store), track);
}

/** To a caller without its source, a track does not exist. */
export async function filesInReach(library: Library, caller: Caller, trackId: string): Promise<TrackFiles> {
  const [found] = await loadFoundTracks(library.store, [trackId], caller.id);
  if (!found) throw noSuchTrack(trackId);
  return filesOf(library, await loadSources(library.store), found.track);
}
