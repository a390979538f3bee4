import type { Caller, Source, TrackState } from '@ledgerline/domain';
import { noSuchTrack } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { loadFoundTracks, loadSources, loadTracks } from '@ledgerline/store';
import { driveFiles } from '../drive/drive-files';
import type { TrackFiles } from '../driver/source-driver';
import { diskFiles } from '../local/local-files';

export function filesOf(library: Library, sources: readonly Source[], track: TrackState): TrackFiles {
  const source = sources.find(({ id }) => id === track.place.sourceId);
  if (source?.kind === 'local') return diskFiles(source, track);
  if (source?.kind === 'drive') return driveFiles(library, source, track);
  // A station, an episode or a catalogue's track has only an address.
  return { track, audio: () => Promise.resolve(null), nearby: () => Promise.resolve([]) };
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
