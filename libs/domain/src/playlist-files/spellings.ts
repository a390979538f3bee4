import { unique } from '../collections';
import { decodePercents, isUrl, withoutFileScheme } from '../importing/locations';

/** The paths that an entry may mean, the likeliest first: `%20` and `\` may also be part of a real name. */
export function spellingsOf(location: string): string[] {
  const forms = [location.replaceAll('\\', '/'), location].map(withoutFileScheme);
  const decoded = forms.map(decodePercents);
  const all = isUrl(location) ? [...decoded, ...forms] : [...forms, ...decoded];
  return unique([...all, ...decoded.map((path) => path.replaceAll('\\', '/'))]).filter(
    (path) => !path.includes('\0'),
  );
}
