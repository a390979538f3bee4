import { cleanText, type XmlElement } from '../text';
import type { FileTags } from '../tracks/file-facts';
import { parseFieldValue } from '../tracks/metadata';
import type { MetadataField } from '../tracks/track-fields';
import { readTime } from './cell-times';
import type { ImportedEntry } from './imported-library';
import { LONGEST_LOCATION, pathOfUrl } from './locations';

/** iTunes rates from 0 to 100. */
const POINTS_PER_STAR = 20;
const NOT_MUSIC = ['Movie', 'TV Show', 'Music Video', 'Has Video'];
const FIELDS = {
  title: 'Name',
  artist: 'Artist',
  album: 'Album',
  albumArtist: 'Album Artist',
  genre: 'Genre',
  composer: 'Composer',
  comment: 'Comments',
  year: 'Year',
  trackNumber: 'Track Number',
  discNumber: 'Disc Number',
  durationMs: 'Total Time',
} satisfies Partial<Record<MetadataField, string>>;

/** The plain values of a property list's `<dict>`. */
export class PlistDict {
  private readonly values = new Map<string, string>();
  private key: string | undefined;

  constructor(children: readonly XmlElement[] = []) {
    for (const child of children) this.add(child);
  }

  /** Takes a key, and then its value. */
  add({ name, text }: XmlElement): void {
    if (name !== 'key' && this.key !== undefined)
      this.values.set(
        this.key,
        name === 'true' || name === 'false' ? name : name === 'data' ? '' : text.trim(),
      );
    this.key = name === 'key' ? text.trim() : undefined;
  }

  has(key: string): boolean {
    return this.values.has(key);
  }

  text(key: string): string {
    return this.values.get(key) ?? '';
  }

  is(key: string): boolean {
    return this.text(key) === 'true';
  }

  number(key: string): number | undefined {
    const value = Number(this.text(key));
    return Number.isSafeInteger(value) && value > 0 ? value : undefined;
  }
}

/** One of the `Tracks`. iTunes does not say when a song was loved, so that counts from `now`. */
export function readItunesTrack(element: XmlElement, now: string): ImportedEntry {
  const track = new PlistDict(element.children);
  const [ref, url, tags] = [track.number('Track ID'), track.text('Location'), tagsOf(track)];
  const skip = (reason: string): ImportedEntry => ({ kind: 'skipped', text: tags.title ?? url, reason });
  if (NOT_MUSIC.some((key) => track.is(key))) return skip('it is a video');
  // A rating that is computed only repeats the album's, or the songs'.
  const starsOf = (key: string): number | null =>
    track.is(`${key} Computed`) ? null : (track.number(key) ?? 0) / POINTS_PER_STAR || null;
  const lovedAt = (prefix: string): string | null =>
    track.is(`${prefix}Loved`) || track.is(`${prefix}Favorited`) ? now : null;
  const use = {
    rating: starsOf('Rating'),
    playCount: track.number('Play Count') ?? 0,
    lastPlayedAt: readTime(track.text('Play Date UTC'), { zone: 'utc' }) ?? null,
    starredAt: lovedAt(''),
    addedAt: readTime(track.text('Date Added'), { zone: 'utc' }) ?? null,
    keywords: [],
  };
  if (/^https?:/i.test(url)) {
    const input = { url, feedUrl: '', tags: { title: tags.title, genre: tags.genre } };
    return { kind: track.is('Podcast') ? 'address' : 'station', ref, input, use };
  }
  const location = url.length > LONGEST_LOCATION ? null : pathOfUrl(url);
  if (location === null || location.includes('\0')) return skip('its location is not a path');
  const album = { of: 'album', rating: starsOf('Album Rating'), starredAt: lovedAt('Album ') } as const;
  const marks = album.rating || album.starredAt ? [album] : undefined;
  return { kind: 'song', ref, file: { location, size: track.number('Size') }, tags, use, marks };
}

/** The whole library, iTunes' own shelves such as Music and Podcasts, and folders, which repeat what they hold. */
export function isBuiltInItunesList(playlist: PlistDict): boolean {
  return (
    ['Master', 'Folder'].some((key) => playlist.is(key)) ||
    playlist.has('Distinguished Kind') ||
    playlist.text('Visible') === 'false'
  );
}

function tagsOf(track: PlistDict): FileTags {
  const values = Object.entries(FIELDS).flatMap(([field, key]) => {
    const text = cleanText(track.text(key));
    const parsed = text === null ? null : parseFieldValue(field as MetadataField, text);
    return parsed?.valid && parsed.value ? [[field, parsed.value]] : [];
  });
  return Object.fromEntries(values) as FileTags;
}
