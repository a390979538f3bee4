import { groupBy } from '../collections';
import { derivedId } from '../ids';
import { nameOf } from '../sources/paths';
import { fold } from '../text';
import type { FileTags } from '../tracks/file-facts';
import { looseName } from './locations';

/** What identifies a song whose folder has moved, when its audio cannot be compared. */
export interface Likeness {
  /** A digest of the size, title, artist and album. */
  key: string;
  durationMs: number;
  path: string;
}

/** Other programs keep whole seconds, and estimate some lengths. */
const DURATION_TOLERANCE_MS = 2000;
const DURATION_TOLERANCE = 0.02;
/** Copies of one song are told apart by up to this many names at the end of their paths. */
const MOST_NAMES = 4;

/** An untitled file goes by its name, as it does in Rhythmbox. */
export function likenessOf(path: string, size: number | undefined, tags: FileTags): Likeness | null {
  if (!size) return null;
  const names = [tags.title ?? nameOf(path), tags.artist ?? '', tags.album ?? ''].map((name) =>
    // Programs join several artists in different ways.
    fold(name)
      .replace(/[\s\p{P}]/gu, '')
      .replace(/^unknown$/, ''),
  );
  return { key: derivedId(String(size), ...names), durationMs: tags.durationMs ?? 0, path };
}

/** Pairs a song with a file only where neither has another equally good candidate. */
export function pairAlike<Song extends Likeness, File extends Likeness>(
  songs: readonly Song[],
  files: readonly File[],
): Map<Song, File> {
  const pairs = new Map<Song, File>();
  const open = new Set(files);
  const keys = new Set(files.map((file) => file.key));
  const hopeful = songs.filter((song) => keys.has(song.key));
  for (let names = 0; names <= MOST_NAMES; names++) {
    const keyOf = ({ key, path }: Likeness): string =>
      names === 0 ? key : key + looseName(path.split('/').slice(-names).join('/'));
    const candidates = groupBy(open, keyOf);
    const unpaired = hopeful.filter((song) => !pairs.has(song));
    for (const [key, [song, rival]] of groupBy(unpaired, keyOf)) {
      const [file, copy] = candidates.get(key) ?? [];
      if (!song || !file || rival || copy || !isAsLong(song.durationMs, file.durationMs)) continue;
      pairs.set(song, file);
      open.delete(file);
    }
  }
  return pairs;
}

export function isAsLong(one: number, other: number): boolean {
  return Math.abs(one - other) <= Math.max(DURATION_TOLERANCE_MS, one * DURATION_TOLERANCE);
}
