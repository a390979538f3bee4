import { groupBy, unique } from '../collections';
import { fold, splitList } from '../text';
import { namesInCredit, splitCredits } from '../tracks/credits';
import { artistsOf, isEdited, tagOf, valueOf, type TrackState } from '../tracks/track';
import { artistIdOn } from './album-ids';
import { VARIOUS_ARTISTS } from './grouping';
import { releaseFactsOf, sumReleaseFacts, type AlbumArtist, type ReleaseFacts } from './release-facts';

/** A spelling, and how many tracks have it. */
export type Tally = readonly [name: string, tracks: number];

/** What some songs of one album add up to. */
export interface AlbumSummary extends ReleaseFacts {
  title: string;
  artist: string;
  artistId: string;
  /** Each artist whom `artist` names. */
  artists: AlbumArtist[];
  /** What its tags call this edition, such as "Deluxe". */
  version: string | null;
  codecs: string[];
  year: number | null;
  genres: Tally[];
  compilation: boolean;
  trackCount: number;
  durationMs: number;
  addedAt: string;
}

export function summaryOf(track: TrackState, filedUnder: string): AlbumSummary {
  const artists = albumArtistsOf(track, filedUnder).map((name) => ({ id: artistIdOn(track, name), name }));
  return Object.assign(releaseFactsOf(track), {
    title: valueOf(track, 'album') ?? '',
    artist: filedUnder,
    artistId: artists[0]?.id ?? '',
    artists,
    version: valueOf(track, 'albumVersion'),
    codecs: [track.content?.audio.codec].filter((codec) => codec !== undefined),
    year: valueOf(track, 'year'),
    genres: splitList(valueOf(track, 'genre')).map((genre): Tally => [genre, 1]),
    compilation: valueOf(track, 'compilation') === true || filedUnder === VARIOUS_ARTISTS,
    trackCount: 1,
    durationMs: valueOf(track, 'durationMs') ?? 0,
    addedAt: track.addedAt,
  });
}

/** The order of the parts makes no difference. */
export function sumAlbum(parts: readonly AlbumSummary[]): AlbumSummary {
  const usual = (field: 'title' | 'artist' | 'artistId' | 'version'): string =>
    usualSpelling(parts.map((part) => [part[field] ?? '', part.trackCount]));
  const [artist, artistId] = [usual('artist'), usual('artistId')];
  const credited = parts.find((part) => part.artist === artist && part.artistId === artistId);
  return {
    title: usual('title'),
    artist,
    artistId,
    artists: credited?.artists ?? [{ id: artistId, name: artist }],
    version: usual('version') || null,
    codecs: unique(parts.flatMap((part) => part.codecs)).sort(),
    year: parts.reduce((latest, part) => Math.max(latest, part.year ?? 0), 0) || null,
    genres: mergeSpellings(parts.flatMap((part) => part.genres)),
    compilation: parts.some((part) => part.compilation),
    trackCount: parts.reduce((sum, part) => sum + part.trackCount, 0),
    durationMs: parts.reduce((sum, part) => sum + part.durationMs, 0),
    addedAt: parts.map((part) => part.addedAt).sort()[0] ?? '',
    ...sumReleaseFacts(parts),
  };
}

/** Those whom the credit of a track's album names. The track's own list of artists may vouch for it as one name. */
export function albumArtistsOf(track: TrackState, filedUnder: string): string[] {
  const names = namesInCredit(filedUnder);
  return names.length > 1 && artistsOf(track).includes(filedUnder) ? [filedUnder] : names;
}

/** A song counts once for each credited artist, and for its album's artist. */
export function creditedNames(track: TrackState, filedUnder: string | null): string[] {
  const names =
    filedUnder === null ? artistsOf(track) : [...artistsOf(track), ...albumArtistsOf(track, filedUnder)];
  return names.filter(
    (name, at) => !names.slice(0, at).some((one) => one === name || fold(one) === fold(name)),
  );
}

/** Spellings that differ only in case or accents are one name, spelt as most tracks do. The commonest is first. */
export function mergeSpellings(tallies: readonly Tally[]): Tally[] {
  return [...groupBy(totalsOf(tallies), ([name]) => fold(name)).values()]
    .map((same): Tally => [same[0]?.[0] ?? '', same.reduce((sum, [, tracks]) => sum + tracks, 0)])
    .sort(commonestFirst);
}

export function usualSpelling(tallies: readonly Tally[]): string {
  return totalsOf(tallies)[0]?.[0] ?? '';
}

function totalsOf(tallies: readonly Tally[]): Tally[] {
  const totals = new Map<string, number>();
  for (const [name, tracks] of tallies) totals.set(name, (totals.get(name) ?? 0) + tracks);
  return [...totals].sort(commonestFirst);
}

function commonestFirst(left: Tally, right: Tally): number {
  return right[1] - left[1] || (left[0] < right[0] ? -1 : 1);
}

/** What the track's tags file this artist under, such as "Beatles, The". It holds only for the name that it came with. */
export function artistSortName(track: TrackState, name: string): string | null {
  const among = (sortNames: string, names: readonly string[]): string | undefined => {
    const each = names.length > 1 ? splitCredits(sortNames) : splitList(sortNames);
    return each.length === names.length
      ? each[names.findIndex((one) => fold(one) === fold(name))]
      : undefined;
  };
  const of = (field: 'artist' | 'albumArtist'): string | undefined => {
    const isGiven = isEdited(track, `${field}Sort`);
    const sortNames = isGiven ? valueOf(track, `${field}Sort`) : tagOf(track, `${field}Sort`);
    if (!sortNames) return undefined;
    const listed = field === 'artist' && (isGiven ? artistsOf(track) : tagOf(track, 'artists'));
    return among(
      sortNames,
      listed || splitCredits(isGiven ? valueOf(track, field) : (tagOf(track, field) ?? null)),
    );
  };
  return of('artist') ?? of('albumArtist') ?? null;
}
