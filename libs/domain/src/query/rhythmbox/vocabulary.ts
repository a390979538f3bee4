import type { TrackType } from '../../tracks/track-types';
import type { FieldOfKind, QueryField } from '../fields';

export const SEARCH_FIELDS = ['title', 'album', 'artist', 'composer', 'genre'] as const;
export const MEBIBYTE = 2 ** 20;

export const TEXT_PROPS: ReadonlyMap<string, FieldOfKind<'text'>> = new Map([
  ['title', 'title'],
  ['artist', 'artist'],
  ['album', 'album'],
  ['album-artist', 'albumArtist'],
  ['genre', 'genre'],
  ['composer', 'composer'],
  ['comment', 'comment'],
  ['location', 'location'],
]);

export const NUMBER_PROPS: ReadonlyMap<string, FieldOfKind<'number'>> = new Map([
  ['date', 'year'],
  ['year', 'year'],
  ['track-number', 'trackNumber'],
  ['disc-number', 'discNumber'],
  ['duration', 'durationMs'],
  ['bitrate', 'bitrate'],
  ['file-size', 'size'],
  ['beats-per-minute', 'bpm'],
  ['rating', 'rating'],
  ['play-count', 'playCount'],
]);

/** Rhythmbox keeps these in whole thousands: seconds and kilobits. */
export const IN_THOUSANDS: readonly QueryField[] = ['durationMs', 'bitrate'];

export const TIME_PROPS: ReadonlyMap<string, FieldOfKind<'time'>> = new Map([
  ['first-seen', 'addedAt'],
  ['last-played', 'lastPlayedAt'],
]);

export const TRACK_TYPE_NAMES: ReadonlyMap<string, TrackType> = new Map([
  ['song', 'song'],
  ['iradio', 'radio'],
  ['podcast-feed', 'podcast-feed'],
  ['podcast-post', 'podcast-episode'],
  ['magnatune', 'catalogue-track'],
  ['import-error', 'import-error'],
]);

export const CODEC_NAMES: ReadonlyMap<string, string> = new Map([
  ['audio/mpeg', 'mp3'],
  ['audio/x-vorbis', 'vorbis'],
  ['audio/x-opus', 'opus'],
  ['audio/x-flac', 'flac'],
  ['audio/x-aac', 'aac'],
  ['audio/x-alac', 'alac'],
  ['audio/x-wma', 'wma'],
  ['audio/x-wav', 'pcm'],
]);

const BY_ALBUM = ['album', 'discNumber', 'trackNumber'] as const;

/** The fields of each `sort-key`. The location breaks the ties that remain. */
export const SORT_KEYS: ReadonlyMap<string, readonly QueryField[]> = new Map<string, readonly QueryField[]>([
  ['Album', BY_ALBUM],
  ['Track', BY_ALBUM],
  ['Artist', ['artist', ...BY_ALBUM]],
  ['Composer', ['composer', ...BY_ALBUM]],
  ['Genre', ['genre', 'artist', ...BY_ALBUM]],
  ['Year', ['date', ...BY_ALBUM]],
  ['Title', ['title']],
  ['Time', ['durationMs']],
  ['PlayCount', ['playCount']],
  ['LastPlayed', ['lastPlayedAt']],
  ['FirstSeen', ['addedAt']],
  ['Comment', ['comment']],
  ['Rating', ['rating']],
  ['BPM', ['bpm']],
  ['Quality', ['bitrate']],
  ['Location', []],
]);

/** The fields that Rhythmbox ranks in a way of its own. */
export const OWN_RANKING: readonly QueryField[] = ['durationMs', 'rating', 'bpm', 'bitrate', 'location'];

const DAY_MS = 86_400_000;
const DAY_OF_1970 = 719_163;

/** Day 1 is the first of January of year 1, and 0 is no date. */
export function yearOfDay(day: number): number {
  return day < 1 ? 0 : new Date((day - DAY_OF_1970) * DAY_MS).getUTCFullYear();
}

export function firstDayOf(year: number): number {
  return year < 1 ? 0 : new Date(0).setUTCFullYear(Math.min(year, 9999)) / DAY_MS + DAY_OF_1970;
}

/** A path as it stands in a Rhythmbox location. */
export function escapeAsLocation(path: string): string {
  return encodeURI(path.replace(/\p{Surrogate}/gu, '\uFFFD')).replace(/[#?;]/g, encodeURIComponent);
}

export function nameOfValue<Value>(names: ReadonlyMap<string, Value>, value: Value): string | undefined {
  return [...names].find(([, known]) => known === value)?.[0];
}
