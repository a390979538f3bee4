import { fold, memoized } from '../text';
import type { FileTags } from '../tracks/file-facts';
import { isAsLong } from './likeness';

/** A song's names as they are compared. What is unknown is empty, or 0. */
export interface ComparedNames {
  title: string;
  artist: string;
  /** The first of several. */
  leadArtist: string;
  album: string;
  durationMs: number;
}

type Named = { [Field in 'title' | 'artist' | 'album' | 'durationMs']?: FileTags[Field] | null };

const LONGEST_NAME = 1000;
const FURTHER_ARTISTS = /\s?[;,]|\s(?:[&/]|and|with|\(?f(?:ea)?t\.?|featuring)\s/i;
const GUESTS = /\s[([](?:f(?:ea)?t\.?|featuring)\s[^)\]]*[)\]]/gi;

/** Programs differ in punctuation, and in how they join several artists. */
function nameKey(name: string): string {
  const folded = fold(name.slice(0, LONGEST_NAME));
  return folded.replace(/ and |[\s\p{P}]/gu, '') || folded;
}

const albumKey = memoized((name: string): string => nameKey(name).replace(/^unknown(album)?$/, ''));
const artistKey = memoized((name: string): string =>
  nameKey(name.replace(/^the\s+|,\s*the$/i, '')).replace(/^unknown(artist)?$/, ''),
);

export function comparedNamesOf({ title, artist, album, durationMs }: Named): ComparedNames {
  return {
    title: nameKey((title ?? '').slice(0, LONGEST_NAME).replace(GUESTS, '')),
    artist: artistKey(artist ?? ''),
    leadArtist: artistKey(artist?.split(FURTHER_ARTISTS, 1)[0] ?? ''),
    album: albumKey(album ?? ''),
    durationMs: durationMs ?? 0,
  };
}

export function differInLength(one: number, other: number): boolean {
  return one > 0 && other > 0 && !isAsLong(one, other);
}

/** The title must agree, and the artist. A length that agrees makes up for other guests, or for another album. */
export function namesAgree(one: ComparedNames, other: ComparedNames): boolean {
  if (one.title === '' || one.title !== other.title || differInLength(one.durationMs, other.durationMs))
    return false;
  const areAsLong = one.durationMs > 0 && other.durationMs > 0;
  const isSameAlbum = one.album !== '' && one.album === other.album;
  if (one.artist === '' || other.artist === '')
    return isSameAlbum || (areAsLong && one.artist === other.artist);
  if (one.artist !== other.artist) return one.leadArtist === other.leadArtist && (areAsLong || isSameAlbum);
  return areAsLong || one.album.includes(other.album) || other.album.includes(one.album);
}

/** The ways to read `Artist - Title`, where either may hold a dash too. */
export function readingsOfLabel(label: string): Pick<FileTags, 'artist' | 'title'>[] {
  const dashes = [...label.slice(0, LONGEST_NAME).matchAll(/\s[-–—]\s/g)].slice(0, 4);
  return dashes.map(({ index }) => ({ artist: label.slice(0, index), title: label.slice(index + 3) }));
}
