import { groupBy } from '../collections';
import { looseName } from './locations';

/** Three equal names at the end of a path, usually artist, album and file, identify a track. */
const CONVINCING_NAMES = 3;

const namesOf = (path: string): string[] =>
  looseName(path)
    .split('/')
    .filter((name) => !/^(\.{0,2}|[a-z]:)$/.test(name))
    .reverse();

/** How many names two paths end in alike. */
export function sharedEnding(one: string, other: string): number {
  const [names, others] = [namesOf(one), namesOf(other)];
  const parting = names.findIndex((name, at) => name !== others[at]);
  return parting < 0 ? names.length : parting;
}

/** Finds tracks by the end of a path that was written on another machine, or for a folder that is unknown. */
export class TailIndex<Track> {
  private readonly byEnding = new Map<number, Map<string, Track[]>>();

  constructor(
    private readonly tracks: readonly Track[],
    /** The absolute path, or one that starts with the name of a Drive source. */
    private readonly locationOf: (track: Track) => string,
    /** How many of its names lie under its source. */
    private readonly depthOf: (track: Track) => number,
  ) {}

  /** Those that share the longest ending, if that is all of either path or is convincingly long. */
  get(path: string): Track[] {
    const names = namesOf(path);
    let fits = this.endingIn(names.slice(0, CONVINCING_NAMES));
    if (fits.length === 0 && names.length >= CONVINCING_NAMES) {
      fits = this.endingIn(names.slice(0, 2)).filter((track) => this.depthOf(track) <= 2);
    }
    for (let at = CONVINCING_NAMES; fits.length > 1 && at < names.length; at++) {
      const closer = fits.filter((track) => namesOf(this.locationOf(track))[at] === names[at]);
      if (closer.length === 0) break;
      fits = closer;
    }
    return fits;
  }

  private endingIn(names: readonly string[]): Track[] {
    const { length } = names;
    if (length === 0) return [];
    const endings =
      this.byEnding.get(length) ??
      groupBy(this.tracks, (track) => namesOf(this.locationOf(track)).slice(0, length).join('/'));
    this.byEnding.set(length, endings);
    return endings.get(names.join('/')) ?? [];
  }
}
