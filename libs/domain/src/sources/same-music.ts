import { groupBy } from '../collections';
import { nameOf } from './paths';

export interface SizedFile {
  path: string;
  size: number;
}

/** How much of a source's music a folder holds. */
export interface Overlap {
  tracks: number;
  files: number;
  /** The tracks that have a file there, and those among them whose path under the folder is the same. */
  found: number;
  inPlace: number;
}

const NEARLY_ALL = 0.9;

/** The file that is probably each track's, judged unread: by its path, or its name and size, or a size of its own. */
export function likelyFiles<Track extends SizedFile, File extends SizedFile>(
  tracks: readonly Track[],
  files: readonly File[],
): Map<Track, File> {
  const pairs = new Map<Track, File>();
  const free = new Set(files);
  const keys: ((one: SizedFile) => string | number)[] = [
    ({ path }) => path.normalize('NFC'),
    ({ path, size }) => `${size} ${nameOf(path)}`,
    ({ size }) => size,
  ];
  for (const keyOf of keys) {
    const byKey = groupBy(free, keyOf);
    for (const track of tracks.filter((one) => !pairs.has(one))) {
      const [file, other] = byKey.get(keyOf(track)) ?? [];
      if (file && !other && free.delete(file)) pairs.set(track, file);
    }
  }
  return pairs;
}

export function holdsMost({ tracks, found }: Overlap): boolean {
  return found * 2 >= tracks;
}

/**
 * Whether the folder is plainly the source's own at another path. Other music in it would be opened to the members
 * who are limited to the source, so with such members there must be none.
 */
export function isSameFolder(
  { tracks, files, found, inPlace }: Overlap,
  hasLimitedMembers: boolean,
): boolean {
  return inPlace > 0 && inPlace >= tracks * NEARLY_ALL && found * (hasLimitedMembers ? 1 : 2) >= files;
}
