import { derivedId, writeDevicePlaylist } from '@ledgerline/domain';
import type { ManifestFile, OwnFile, PlaylistFileItem } from '@ledgerline/domain';
import type { Survey } from './survey-device';

export interface PlaylistWrite {
  entry: ManifestFile;
  text: string;
  replaces: OwnFile | null;
}

/** The playlist files that differ from the device's. `paths` has each track that the device holds, by id. */
export function changedPlaylists(
  { playlists, plan, tracks, own, layout }: Survey,
  paths: ReadonlyMap<string, string>,
): PlaylistWrite[] {
  const itemOf = (id: string): PlaylistFileItem | [] => {
    const original = plan.duplicates.get(id) ?? { id };
    const location = 'path' in original ? original.path : paths.get(original.id);
    const { title = null, artist = null, album = null, durationMs = null } = tracks.get(id)?.song ?? {};
    return location === undefined ? [] : { location, isAddress: false, title, artist, album, durationMs };
  };
  const removed = new Set(plan.removals);
  return playlists.flatMap(({ id, name, trackIds }) => {
    const path = plan.playlistPaths.get(id) ?? '';
    const text = writeDevicePlaylist(name, path, trackIds.flatMap(itemOf), layout.playlistStyle);
    const entry = {
      kind: 'playlist',
      id,
      path,
      size: Buffer.byteLength(text),
      content: derivedId(text),
      tags: '',
    } as const;
    const replaces = own.find((file) => file.id === id && !removed.has(file)) ?? null;
    const isCurrent = replaces?.intact && replaces.content === entry.content && replaces.path === path;
    return isCurrent ? [] : { entry, text, replaces };
  });
}
