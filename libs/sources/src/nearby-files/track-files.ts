import type { ByteSource, Caller, Source, TrackState } from '@ledgerline/domain';
import { noSuchTrack } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { loadFoundTracks, loadSources, loadTracks } from '@ledgerline/store';
import { diskFiles } from './disk-files';
import { driveFiles } from './drive-files';

export interface StoredFile {
  name: string;
  /** Tells the file from every other, and changes whenever its bytes do. */
  version: string;
  open<T>(use: (bytes: ByteSource) => Promise<T>): Promise<T>;
}

/** A track's file and its neighbours, on a disk or on Drive. */
export interface TrackFiles {
  track: TrackState;
  /** Null if the file is gone. */
  audio(): Promise<StoredFile | null>;
  /** The wanted files in the track's folder, or in the one above. */
  nearby(where: 'beside' | 'above', isWanted: (name: string) => boolean): Promise<StoredFile[]>;
}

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
