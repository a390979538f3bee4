import { posix } from 'node:path';
import { isRemoteEntry, LedgerlineError } from '@ledgerline/domain';
import { mediaTypeOf } from '@ledgerline/media';
import { loadSources, loadTracks } from '@ledgerline/store';
import type { Library } from '../library';
import { noSuchTrack } from '../tracks/find-tracks';
import { diskAudio } from './disk-audio';
import { driveAudio } from './drive-audio';
import { remoteAudio } from './remote-audio';
import type { RemoteAudio } from './remote-audio';
import type { TrackAudio } from './track-audio';

export interface AudioFile extends TrackAudio {
  name: string;
  mediaType: string;
}

/** Looks the file up afresh, even for a track that was missing at the last scan. Nothing is held open. */
export async function findAudio(
  library: Library,
  trackId: string,
  signal: AbortSignal,
): Promise<AudioFile | RemoteAudio> {
  const track = (await loadTracks(library.store, [trackId])).get(trackId);
  if (track && isRemoteEntry(track)) return remoteAudio(library.store, track, signal);
  const place = track?.place;
  const source = (await loadSources(library.store)).find(({ id }) => id === place?.sourceId);
  if (!place) throw noSuchTrack(trackId);
  if (!source) {
    throw new LedgerlineError('not-found', "The track's file is in no source. Add its folder, and scan.");
  }
  const audio =
    source.kind === 'local' ? await diskAudio(source, place) : await driveAudio(library, place, signal);
  const name = posix.basename(place.path);
  return { ...audio, name, mediaType: mediaTypeOf(name) };
}
