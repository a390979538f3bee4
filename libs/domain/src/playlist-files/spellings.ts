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

/** Artist, album and file agree. */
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
    const least = Math.min(names.length, 2);
    const fits = (this.endings(least).get(names.slice(0, least).join('/')) ?? []).flatMap((candidate) => {
      const own = namesOf(candidate.location);
      let shared = least;
      while (shared < names.length && names[shared] === own[shared]) shared++;
      const isEnough = shared >= Math.min(CONVINCING_NAMES, names.length, candidate.depth);
      return isEnough ? [{ trackId: candidate.trackId, shared }] : [];
    });
    const [best, next] = fits.sort((a, b) => b.shared - a.shared);
    return best?.shared === next?.shared ? undefined : best?.trackId;
  }

  private endings(length: number): Map<string, TailCandidate[]> {
    const endings =
      this.byEnding.get(length) ??
      groupBy(this.candidates, ({ location }) => namesOf(location).slice(0, length).join('/'));
    this.byEnding.set(length, endings);
    return endings;
  }
}
