import { groupBy, unique } from '../collections';
import { decodePercents, isUrl, looseName, withoutFileScheme } from '../importing/locations';

/** The paths that an entry may mean, the likeliest first: `%20` and `\` may also be part of a real name. */
export function spellingsOf(location: string): string[] {
  const forms = [location.replaceAll('\\', '/'), location].map(withoutFileScheme);
  const decoded = forms.map(decodePercents);
  const all = isUrl(location) ? [...decoded, ...forms] : [...forms, ...decoded];
  return unique([...all, ...decoded.map((path) => path.replaceAll('\\', '/'))]).filter(
    (path) => !path.includes('\0'),
  );
}

export interface TailCandidate {
  trackId: string;
  /** The absolute path, or one that starts with the name of a Drive source. */
  location: string;
  /** How many of its names lie under its source. */
  depth: number;
}

/** Three equal names at the end of a path, usually artist, album and file, identify a track. */
const CONVINCING_NAMES = 3;

const namesOf = (path: string): string[] =>
  looseName(path)
    .split('/')
    .filter((name) => !/^(\.{0,2}|[a-z]:)$/.test(name))
    .reverse();

/** Finds a track by the end of a path that was written on another machine, or for a folder that is unknown. */
export class TailIndex {
  private readonly byEnding = new Map<number, Map<string, TailCandidate[]>>();

  constructor(private readonly candidates: readonly TailCandidate[]) {}

  /** The one track that shares the longest ending, if that is all of either path or is convincingly long. */
  get(path: string): string | undefined {
    const names = namesOf(path);
    let fits = this.endingIn(names.slice(0, CONVINCING_NAMES));
    if (fits.length === 0 && names.length >= CONVINCING_NAMES) {
      fits = this.endingIn(names.slice(0, 2)).filter(({ depth }) => depth <= 2);
    }
    for (let at = CONVINCING_NAMES; fits.length > 1 && at < names.length; at++) {
      fits = fits.filter(({ location }) => namesOf(location)[at] === names[at]);
    }
    return fits.length === 1 ? fits[0]?.trackId : undefined;
  }

  private endingIn(names: readonly string[]): TailCandidate[] {
    const { length } = names;
    if (length === 0) return [];
    const endings =
      this.byEnding.get(length) ??
      groupBy(this.candidates, ({ location }) => namesOf(location).slice(0, length).join('/'));
    this.byEnding.set(length, endings);
    return endings.get(names.join('/')) ?? [];
  }
}
