import { posix } from 'node:path';
import { isRemoteTrack, notFound, unavailable, type FileFacts, type TrackState } from '@ledgerline/domain';
import { noSuchTrack, type Library } from '@ledgerline/library';
import { describeFileError, mediaTypeOf, readDiskFacts } from '@ledgerline/media';
import { driverOf, type AudioFile } from '@ledgerline/sources';
import { loadSources, loadTracks } from '@ledgerline/store';
import { remoteAudio, type RemoteAudio } from './remote-audio';

/** Riding out an outage or a rate limit at Drive takes longer than a player waits. */
const LISTENER_PATIENCE_MS = 10_000;

export async function loadTrack(library: Library, trackId: string): Promise<TrackState> {
  const track = (await loadTracks(library.store, [trackId])).get(trackId);
  if (!track) throw noSuchTrack(trackId);
  return track;
}

/**
 * Looks the file up afresh, even for a track that was missing at the last scan. Nothing is held open.
 * For one track of a CUE sheet, it is the whole file.
 */
export async function fileOf(
  library: Library,
  track: TrackState,
  signal: AbortSignal,
  patienceMs?: number,
): Promise<AudioFile> {
  const { place } = track;
  if (place.imageId !== undefined)
    return fileOf(library, await loadTrack(library, place.imageId), signal, patienceMs);
  const source = (await loadSources(library.store)).find(({ id }) => id === place.sourceId);
  if (!source) {
    throw notFound("The track's file is in no source. Add its folder, and scan.");
  }
  const audio = await driverOf(source).open(library, source, track, signal, patienceMs);
  const name = posix.basename(place.path);
  return { ...audio, name, mediaType: mediaTypeOf(name) };
}

export function audioOf(
  library: Library,
  track: TrackState,
  signal: AbortSignal,
): Promise<AudioFile | RemoteAudio> {
  return isRemoteTrack(track)
    ? remoteAudio(library.store, track, signal)
    : fileOf(library, track, signal, LISTENER_PATIENCE_MS);
}

export function readLocalFacts(path: string | Buffer, name: string): Promise<FileFacts> {
  return readDiskFacts(path).catch((error: unknown) => {
    const cause = describeFileError(error);
    throw unavailable(`The file ${JSON.stringify(name)} cannot be read: ${cause}.`);
  });
}

/** Read afresh from a local file. For a remote one that would cost requests, so the last scan's are used. */
export async function factsOf(track: TrackState, file: AudioFile): Promise<FileFacts> {
  return file.path === null
    ? (track.content ?? { tags: {}, audio: {} })
    : readLocalFacts(file.path, file.name);
}
