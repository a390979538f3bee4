import { UNKNOWN_NAME } from '../query/rhythmbox/vocabulary';
import { sortKey } from '../text/text';
import type { FileTags } from './file-facts';
import { valueOf } from './track';
import type { TrackState } from './track';

/** The file's tags, over what was guessed or imported. */
export function tagsOf(track: TrackState): FileTags {
  return { ...track.guesses, ...track.content?.tags };
}

/** A sort name holds only while the name that it stands for has not been edited away. A blank sorts as it shows. */
export function nameSortKey(track: TrackState, field: 'artist' | 'album' | 'composer' | 'genre'): string {
  const [name, tags] = [valueOf(track, field), tagsOf(track)];
  const sortName = field !== 'genre' && name === tags[field] ? tags[`${field}Sort`] : undefined;
  return sortKey(sortName ?? name ?? UNKNOWN_NAME);
}

/** The day of release. A bare or edited year counts as its first of January. */
export function dateOf(track: TrackState): string | null {
  const year = valueOf(track, 'year');
  if (year === null) return null;
  const [start, { date }] = [`${String(year).padStart(4, '0')}-`, tagsOf(track)];
  return date?.startsWith(start) ? date : `${start}01-01`;
}
