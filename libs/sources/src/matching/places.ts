import { realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, normalize } from 'node:path';
import { folderOf, IMPORTED_SOURCE_ID, localSourcesOf, looseName } from '@ledgerline/domain';
import type { FilePlace, Source } from '@ledgerline/domain';
import { resolveLinks } from '@ledgerline/library';

interface RealFolder {
  path: string;
  exists: boolean;
}

/** Linux opens no longer path. */
const LONGEST_PATH = 4096;

export function keyOfPlace({ sourceId, path }: FilePlace): string {
  return `${sourceId}/${path}`;
}

/** Tells where absolute paths lie among the local sources, asking the disk once for each folder. */
export class Places {
  private readonly realFolders = new Map<string, RealFolder>();

  private constructor(
    /** Source ids, by the root as it was given and as it really is, each also in its loose spelling. */
    private readonly roots: ReadonlyMap<string, string>,
  ) {}

  static async of(sources: readonly Source[]): Promise<Places> {
    const spellings: [string, string][] = [];
    for (const { id, root } of localSourcesOf(sources)) {
      for (const path of [await resolveLinks(root), root]) spellings.push([path.replace(/\/$/, ''), id]);
    }
    return new Places(
      new Map([...spellings.map(([path, id]) => [looseName(path), id] as const), ...spellings]),
    );
  }

  /** The place as it is spelt, and through its links if that differs. Those in a source come first. */
  async candidates(location: string): Promise<[FilePlace, ...FilePlace[]]> {
    if (!isAbsolute(location) || location.length > LONGEST_PATH)
      return [{ sourceId: IMPORTED_SOURCE_ID, path: location }];
    const path = normalize(location);
    const folder = this.roots.size > 0 ? (await this.realFolder(dirname(path))).path : null;
    const spelt = this.placeOf(path);
    if (folder === null || folder === dirname(path)) return [spelt];
    const real = this.placeOf(join(folder, basename(path)));
    return spelt.sourceId === IMPORTED_SOURCE_ID && real.sourceId !== IMPORTED_SOURCE_ID
      ? [real, spelt]
      : [spelt, real];
  }

  /** A song that was imported before its folder became a source may lie in one by now. */
  async current(place: FilePlace): Promise<FilePlace> {
    return place.sourceId === IMPORTED_SOURCE_ID ? (await this.candidates(place.path))[0] : place;
  }

  private placeOf(path: string): FilePlace {
    for (let folder = path; folder !== '' && this.roots.size > 0;) {
      folder = folderOf(folder);
      const sourceId = this.roots.get(folder) ?? this.roots.get(looseName(folder));
      if (sourceId) return { sourceId, path: path.slice(folder.length + 1) };
    }
    return { sourceId: IMPORTED_SOURCE_ID, path };
  }

  /** Resolves the links in as much of a folder as exists. */
  private async realFolder(folder: string): Promise<RealFolder> {
    if (dirname(folder) === folder) return { path: folder, exists: true };
    let real = this.realFolders.get(folder);
    if (!real) {
      const parent = await this.realFolder(dirname(folder));
      const path = parent.exists ? await realpath(folder).catch(() => null) : null;
      real = { path: path ?? join(parent.path, basename(folder)), exists: path !== null };
      this.realFolders.set(folder, real);
    }
    return real;
  }
}
