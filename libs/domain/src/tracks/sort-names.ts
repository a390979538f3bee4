import { sortKey } from '../text';
import type { FileTags } from './file-facts';
import { UNKNOWN_NAME, valueOf } from './track';
import type { TrackState } from './track';

const SORT_NAMES = { artist: 'artistSort', album: 'albumSort', composer: 'composerSort' } as const;

/** The file's tag, or else what was guessed or imported. */
export function tagOf<Name extends keyof FileTags>(track: TrackState, name: Name): FileTags[Name] {
  return track.content?.tags[name] ?? track.guesses[name];
}

/** A sort name holds only while the name that it stands for has not been edited away. A blank sorts as it shows. */
export function nameSortKey(track: TrackState, field: 'artist' | 'album' | 'composer' | 'genre'): string {
  const name = valueOf(track, field);
  const sortName =
    field !== 'genre' && name === tagOf(track, field) ? tagOf(track, SORT_NAMES[field]) : undefined;
  return sortKey(sortName ?? name ?? UNKNOWN_NAME);
}

/** The day of release. A bare or edited year counts as its first of January. */
export function dateOf(track: TrackState): string | null {
  const year = valueOf(track, 'year');
  if (year === null) return null;
  const [start, date] = [`${String(year).padStart(4, '0')}-`, tagOf(track, 'date')];
  return date?.startsWith(start) ? date : `${start}01-01`;
}
