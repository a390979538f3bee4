import { isAbsolute } from 'node:path';
import { childPath, rootOf, sortKey } from '@ledgerline/domain';
import { loadAllowedSources, sumSubfolders, sumTracks, type Totals } from '@ledgerline/store';
import { foldersNamed, pathUnder, type SourcePath } from './locate-folders';
import { searchOf, type TrackFilter } from './tracks/track-filter';
import { forListeners } from './use-case';

/** The totals cover everything under the folder. */
export interface Folder extends Totals {
  name: string;
  /** What names it as the `folder` of a filter. */
  folder: string;
}

/**
 * The folders directly under the filter's `folder` that hold matching tracks. Without one it gives the
 * sources, as does a folder that lies above them.
 */
export const browseFolders = forListeners(
  async ({ store }, caller, filter: TrackFilter): Promise<Folder[]> => {
    const sources = await loadAllowedSources(store, caller.id);
    const places =
      filter.folder === undefined
        ? sources.map((source) => ({ source, path: '' }))
        : await foldersNamed(sources, filter.folder);
    const [place, another] = places;
    if (place && !another && filter.folder !== undefined && !isAbove(filter.folder, place)) {
      const subfolders = await sumSubfolders(store, await searchOf(store, caller.id, filter), place.path);
      return subfolders
        .filter(({ name }) => name !== '')
        .map((found) => ({ key: `${sortKey(found.name)}\0${found.name}`, found }))
        .sort((a, b) => (a.key < b.key ? -1 : 1))
        .map(({ found }) => ({
          ...found,
          folder: `${place.source.id}/${childPath(place.path, found.name)}`,
        }));
    }
    const folders: Folder[] = [];
    for (const { source, path } of places) {
      const folder = path === '' ? source.id : `${source.id}/${path}`;
      const totals = await sumTracks(store, await searchOf(store, caller.id, { ...filter, folder }));
      if (totals.trackCount > 0) folders.push({ name: source.name, ...totals, folder });
    }
    return folders;
  },
);

function isAbove(folder: string, { source }: SourcePath): boolean {
  const root = rootOf(source);
  return root !== undefined && isAbsolute(folder) && Boolean(pathUnder(folder, root));
}
