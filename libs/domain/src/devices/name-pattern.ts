import { albumNameId } from '../albums/album-ids';
import type { AlbumSummary } from '../albums/album-parts';
import { UNKNOWN_ALBUM, UNKNOWN_ARTIST, VARIOUS_ARTISTS } from '../albums/grouping';
import { groupBy, sameData } from '../collections';
import { invalid } from '../errors';
import { nameOf } from '../sources/paths';
import { fold } from '../text';
import { placeOnDisc } from '../tracks/numbering';
import { metadataOf, valueOf, type TrackState } from '../tracks/track';

export const MAX_PATTERN_LENGTH = 500;
const MAX_PATTERN_PARTS = 8;
const CODE = /%(%|[at][a-zA-Z])/g;
const TRACK_CODE = /%t[tTnN]/;

/** Checks a pattern such as `%aa/%at/%tN - %tt`. */
export function parseNamePattern(pattern: string): string {
  const parts = partsOf(pattern);
  const refuse = (reason: string): never => {
    throw invalid(`The name pattern ${reason}. An example is "%aa/%at/%tN - %tt".`);
  };
  if (pattern.length > MAX_PATTERN_LENGTH) refuse(`is longer than ${MAX_PATTERN_LENGTH} characters`);
  if (/\p{Cc}/u.test(pattern)) refuse('holds a control character');
  if (parts.length > MAX_PATTERN_PARTS) refuse(`has more than ${MAX_PATTERN_PARTS} parts`);
  if (parts.some((part) => /^\.+$/.test(part))) refuse('cannot hold "." or ".." as a folder');
  if (!TRACK_CODE.test(pattern.replaceAll('%%', '')))
    refuse('needs the title (%tt) or the track number (%tN)');
  return parts.join('/');
}

/** The folders and then the file name, without its extension. A slash in a value makes no folder. */
export function namesByPattern(pattern: string, track: TrackState): string[] {
  const values = valuesOf(track);
  const expand = (typed: string, code: string): string => {
    const value = code === '%' ? '%' : values[code.toLowerCase()];
    if (value === undefined) return typed;
    const isCapital = code !== code.toLowerCase();
    if (typeof value === 'number') return isCapital ? twoDigits(value) : String(value);
    return isCapital ? fold(value).replace(/\p{P}/gu, '') : value;
  };
  return partsOf(pattern).map((part) => part.replace(CODE, expand));
}

/** The layout for a device that has no pattern, and shows folders to the given depth. */
export function namesByDepth(folderDepth: number, track: TrackState): string[] {
  const number = placeOnDisc(track) ? `${valueOf(track, 'discNumber') ? '%aN.' : ''}%tN - ` : '';
  const album = folderDepth === 0 ? '%aa - %at - ' : folderDepth === 1 ? '%aa - %at/' : '%aa/%at/';
  return namesByPattern(`${album}${number}%tt`, track);
}

function valuesOf(track: TrackState): Partial<Record<string, string | number>> {
  const metadata = metadataOf(track);
  const artist = metadata.artist ?? UNKNOWN_ARTIST;
  const artistSort = metadata.artistSort ?? artist;
  const albumArtist = metadata.albumArtist ?? (metadata.compilation ? VARIOUS_ARTISTS : artist);
  return {
    at: metadata.album ?? UNKNOWN_ALBUM,
    aa: albumArtist,
    as: albumArtist === artist ? artistSort : albumArtist,
    an: metadata.discNumber ?? 0,
    ag: metadata.genre ?? 'Unknown Genre',
    ay: metadata.year ?? 0,
    tt: metadata.title ?? nameOf(track.place.path).replace(/\.\w+$/, ''),
    ta: artist,
    ts: artistSort,
    tn: metadata.trackNumber ?? placeOnDisc(track) ?? 0,
  };
}

function partsOf(pattern: string): string[] {
  return pattern
    .split(/[/\\]/)
    .map((part) => part.trim())
    .filter((part) => part !== '');
}

function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}

/**
 * What follows an album's title where an older album has its name, so that their tracks do not mix.
 * A copy in another format needs none, as a device takes each of its songs once.
 */
export function editionLabels(
  albums: readonly (Omit<AlbumSummary, 'genres'> & { id: string })[],
): Map<string, string> {
  const labels = new Map<string, string>();
  const ageOf = (album: (typeof albums)[number]): string => `${album.addedAt} ${album.year} ${album.id}`;
  const oldestFirst = albums.toSorted((a, b) => (ageOf(a) < ageOf(b) ? -1 : 1));
  for (const same of groupBy(oldestFirst, ({ artist, title }) => albumNameId(artist, title)).values()) {
    const editions = groupBy(same, ({ version, year }) => version ?? String(year ?? ''));
    for (const [order, [mark, alike]] of [...editions].entries()) {
      for (const [at, { id, codecs }] of alike.entries()) {
        const earlier = alike.slice(0, at).filter((other) => sameData(other.codecs, codecs)).length;
        const label = [order > 0 ? mark || 'undated' : '', earlier > 0 ? earlier + 1 : ''].join(' ').trim();
        if (label) labels.set(id, label);
      }
    }
  }
  return labels;
}
