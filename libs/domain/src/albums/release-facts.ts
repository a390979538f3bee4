import { groupBy, unique } from '../collections';
import { fold, splitList } from '../text';
import { hostsInCredit } from '../tracks/credits';
import { dateOf, originalDateOf, tagOf, valueOf, type TrackState } from '../tracks/track';
import { editionMarksOf } from './namesakes';

/** What the tags of an album's songs say of the release. */
export interface ReleaseFacts {
  sortName: string | null;
  /** The days of this release and of the first, where more than the year is known. */
  date: string | null;
  originalDate: string | null;
  originalYear: number | null;
  /** In lower case, such as `album` and `live`. */
  releaseTypes: string[];
  labels: string[];
  catalogNumbers: string[];
  moods: string[];
  discTitles: { disc: number; title: string }[];
  explicitStatus: ExplicitStatus | null;
  musicBrainzId: string | null;
}

export type ExplicitStatus = 'explicit' | 'clean';

export function explicitStatusOf(track: TrackState): ExplicitStatus | null {
  const isExplicit = valueOf(track, 'explicit');
  return isExplicit === null ? null : isExplicit ? 'explicit' : 'clean';
}

export function releaseFactsOf(track: TrackState): ReleaseFacts {
  const [date, discTitle] = [tagOf(track, 'date'), valueOf(track, 'discSubtitle')];
  return {
    sortName: valueOf(track, 'albumSort'),
    date: date && date === dateOf(track) ? date : null,
    originalDate: originalDateOf(track),
    originalYear: valueOf(track, 'originalYear'),
    // ID3v2.3 parts several types with a slash.
    releaseTypes:
      valueOf(track, 'releaseType')
        ?.toLowerCase()
        .split(/\s*[;/,]\s*/)
        .filter(Boolean) ?? [],
    labels: splitList(valueOf(track, 'label')),
    catalogNumbers: splitList(valueOf(track, 'catalogNumber')),
    moods: splitList(valueOf(track, 'mood')),
    discTitles: discTitle === null ? [] : [{ disc: valueOf(track, 'discNumber') ?? 1, title: discTitle }],
    explicitStatus: explicitStatusOf(track),
    musicBrainzId: valueOf(track, 'musicBrainzAlbumId') && editionMarksOf(track).release,
  };
}

/** The order of the parts makes no difference. One explicit song makes the album explicit. */
export function sumReleaseFacts(parts: readonly ReleaseFacts[]): ReleaseFacts {
  const sorted = <Value extends string | number>(
    read: (part: ReleaseFacts) => Value | Value[] | null,
  ): Value[] => {
    const values = new Set<Value>();
    for (const part of parts) {
      const own = read(part);
      if (own !== null) for (const value of Array.isArray(own) ? own : [own]) values.add(value);
    }
    return [...values].sort((a, b) => (a < b ? -1 : 1));
  };
  const discs = groupBy(
    parts.flatMap((part) => part.discTitles),
    ({ disc }) => disc,
  );
  return {
    sortName: sorted((part) => part.sortName)[0] ?? null,
    date: sorted((part) => part.date).at(-1) ?? null,
    originalDate: sorted((part) => part.originalDate).at(-1) ?? null,
    originalYear: sorted((part) => part.originalYear).at(-1) ?? null,
    releaseTypes: sorted<string>((part) => part.releaseTypes),
    labels: sorted<string>((part) => part.labels),
    catalogNumbers: sorted<string>((part) => part.catalogNumbers),
    moods: sorted<string>((part) => part.moods),
    discTitles: [...discs]
      .map(([disc, own]) => ({ disc, title: unique(own.map(({ title }) => title)).sort()[0] ?? '' }))
      .sort((a, b) => a.disc - b.disc),
    explicitStatus: sorted((part) => part.explicitStatus).at(-1) ?? null,
    musicBrainzId: sorted((part) => part.musicBrainzId)[0] ?? null,
  };
}

/** Where an album stands on an artist's page. */
export const ALBUM_GROUPS = ['album', 'single', 'appearance'] as const;
export type AlbumGroup = (typeof ALBUM_GROUPS)[number];

/** An artist whom an album's credit names. */
export interface AlbumArtist {
  id: string;
  name: string;
}

interface CreditedAlbum extends Pick<ReleaseFacts, 'releaseTypes'> {
  title: string;
  artist: string;
  artists: readonly AlbumArtist[];
}

/** Whether the album is this artist's own, and not one on which they are a guest or have a song. */
export function isAlbumOf({ artist, artists }: CreditedAlbum, artistId: string): boolean {
  const isHost = (name: string): boolean => hostsInCredit(artist).map(fold).includes(fold(name));
  return artists.some(({ id, name }, at) => id === artistId && (at === 0 || isHost(name)));
}

/** The release type decides. Without one, the ending that Apple's shop gives a title does. */
export function shortReleaseOf({ title, releaseTypes }: CreditedAlbum): 'Single' | 'EP' | null {
  const types = releaseTypes.length > 0 ? releaseTypes : [/ - (single|ep)$/i.exec(title)?.[1]?.toLowerCase()];
  return types.includes('single') ? 'Single' : types.includes('ep') ? 'EP' : null;
}

export function groupOfAlbum(album: CreditedAlbum, artistId: string): AlbumGroup {
  return !isAlbumOf(album, artistId) ? 'appearance' : shortReleaseOf(album) ? 'single' : 'album';
}
