import { chunks, derivedId, folderOf } from '@ledgerline/domain';
import type { OwnFile, Source, TrackState, WantedTrack } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import type { DeviceFolder } from '@ledgerline/media';
import { filesOf, filesOfTrack, folderImageVersions } from '@ledgerline/sources';
import { currentCover, embeddedCoverAt } from '../transcoding/carried-cover';

const FILES_AT_ONCE = 8;

/**
 * Gives a digest of the names and times of the files that a track's cover comes from, which no scan records.
 * It is undefined where they are out of reach, and in a remote source, where each folder would cost a request.
 */
export function coverStamper(
  library: Library,
  sources: readonly Source[],
): (track: TrackState) => Promise<string | undefined> {
  const ofFolder = new Map<string, Promise<string[]>>();
  return async (track) => {
    const { place, content } = track;
    const files = filesOf(library, sources, track);
    if (files.isRemote) return undefined;
    const key = `${place.sourceId}/${folderOf(place.path)}`;
    const versions = content?.audio.hasCover
      ? files.audio().then((file) => (file ? [file.version] : []))
      : (ofFolder.get(key) ?? folderImageVersions(files));
    if (!content?.audio.hasCover) ofFolder.set(key, versions);
    return versions.then(
      (list) => derivedId('cover', ...list),
      () => undefined,
    );
  };
}

/** Marks the tags of a copy as outdated if its cover is. Pictures are compared only where the stamp has moved. */
export async function withCoversChecked(
  library: Library,
  folder: DeviceFolder,
  own: readonly OwnFile[],
  tracks: ReadonlyMap<string, WantedTrack>,
  signal?: AbortSignal,
): Promise<OwnFile[]> {
  const check = async (file: OwnFile): Promise<OwnFile> => {
    const { content, tags, cover } = tracks.get(file.id) ?? {};
    const isOtherwiseCurrent = file.intact && file.content === content && file.tags === tags;
    if (!isOtherwiseCurrent || cover === undefined || cover === file.cover) return file;
    const wanted = await currentCover(library, await filesOfTrack(library, file.id));
    if (wanted === undefined) return file;
    const held = await embeddedCoverAt(folder.pathOf(file.path)).catch(() => null);
    const isSame = wanted && held ? Buffer.compare(wanted.bytes, held.bytes) === 0 : wanted === held;
    return isSame ? { ...file, cover } : { ...file, tags: '' };
  };
  const checked: OwnFile[] = [];
  for (const some of chunks(own, FILES_AT_ONCE)) {
    signal?.throwIfAborted();
    checked.push(...(await Promise.all(some.map(check))));
  }
  return checked;
}
