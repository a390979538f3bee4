import { invalid } from '../errors';
import { cleanText, type XmlElement } from '../text';
import type { FileTags } from '../tracks/file-facts';
import { MAX_TEXT_LENGTH, parseFieldValue } from '../tracks/metadata';
import type { MetadataField } from '../tracks/track-fields';
import type { ImportedEntry } from './imported-library';
import type { ImportedUse } from './imported-song';
import { LONGEST_LOCATION, pathOfUrl } from './locations';

const NEWEST_VERSION = 2;
const DAY_OF_1970 = 719_163;
const DAY_MS = 86_400_000;
const END_OF_9999_SECONDS = 253_402_300_800;
/** Rhythmbox stores a blank as "Unknown", in the user's language. */
const UNKNOWN = new Set(
  (
    'Unknown Unbekannt Inconnu Desconocido Desconhecido Sconosciuto Onbekend Okänd Okänt Ukendt Ukjent ' +
    'Tuntematon Nieznany Nieznane Neznámý Neznámé Ismeretlen Desconegut Bilinmeyen Неизвестно Невідомо 不明 未知'
  ).split(' '),
);
const CODECS = new Map([
  ['audio/mpeg', 'mp3'],
  ['audio/x-vorbis', 'vorbis'],
  ['audio/x-opus', 'opus'],
  ['audio/x-flac', 'flac'],
  ['audio/x-aac', 'aac'],
  ['audio/x-alac', 'alac'],
  ['audio/x-wav', 'pcm'],
  ['audio/x-wma', 'wma'],
  ['audio/x-wavpack', 'wavpack'],
]);
const LOSSLESS = ['flac', 'alac', 'pcm', 'wavpack'];

export function checkRhythmdbVersion(version: string | undefined): void {
  if (!(Number(version) > NEWEST_VERSION)) return;
  throw invalid(
    `This rhythmdb.xml is of version ${Number(version)}, and only those up to 2.0 are known. Export playlists from Rhythmbox instead.`,
  );
}

/** Null for Rhythmbox's notes on files that are no music. */
export function readRhythmdbEntry(element: XmlElement): ImportedEntry | null {
  const { type = '' } = element.attributes;
  if (type === 'ignore' || type === 'import-error') return null;
  const entry = new Properties(element);
  const url = entry.raw('location');
  const skip = (reason: string): ImportedEntry => ({
    kind: 'skipped',
    text: url || entry.raw('title'),
    reason,
  });
  if (url === '') return skip('it has no location');
  const [tags, use, size] = [tagsOf(entry), useOf(entry), entry.whole('file-size')];

  if (type === 'song') {
    const location = pathOfUrl(url);
    if (location.includes('\0') || url.length > LONGEST_LOCATION) return skip('its location is not a path');
    const codec = CODECS.get(entry.raw('media-type'));
    const kbits = entry.whole('bitrate');
    const audio = {
      codec,
      bitrate: kbits !== undefined && kbits < 1e6 ? kbits * 1000 : undefined,
      lossless: codec === undefined ? undefined : LOSSLESS.includes(codec),
    };
    const hidden = entry.whole('hidden') ? true : undefined;
    return { kind: 'song', file: { location, size, audio, hidden }, tags, use };
  }

  const details = {
    description: entry.text('description'),
    image: entry.text('image'),
    language: entry.name('lang'),
    copyright: entry.name('copyright'),
  };
  if (type === 'iradio') return { kind: 'station', input: { url, feedUrl: '', tags }, use };
  if (type === 'podcast-feed') return { kind: 'feed', input: { url, feedUrl: url, tags, details }, use };
  if (type !== 'podcast-post') return skip(`entries of the type "${type}" are not imported`);
  // A downloaded episode has its file as its location, and its address as its mount point.
  const download = /^file:/i.test(url) ? cleanText(pathOfUrl(url.slice(0, LONGEST_LOCATION))) : null;
  const input = {
    url: (download && entry.raw('mountpoint')) || url,
    feedUrl: entry.raw('subtitle'),
    tags,
    size,
    details: {
      ...details,
      guid: entry.text('podcast-guid'),
      publishedAt: entry.time('post-time') ?? undefined,
    },
  };
  return { kind: 'episode', input, use, download: download ?? undefined };
}

class Properties {
  private readonly values: ReadonlyMap<string, string>;
  readonly keywords: string[];

  constructor({ children }: XmlElement) {
    this.values = new Map(children.map(({ name, text }) => [name, text]));
    this.keywords = children.filter(({ name }) => name === 'keyword').map(({ text }) => text);
  }

  raw(name: string): string {
    return this.values.get(name)?.trim() ?? '';
  }

  text(name: string): string | undefined {
    return cleanText(this.raw(name).slice(0, MAX_TEXT_LENGTH)) ?? undefined;
  }

  name(name: string): string | undefined {
    const text = this.text(name);
    return text !== undefined && UNKNOWN.has(text) ? undefined : text;
  }

  /** Zero means unknown throughout. Early versions wrote the locale's decimal comma. */
  number(name: string): number | undefined {
    const value = Number(this.raw(name).replace(',', '.'));
    return value > 0 && value <= Number.MAX_SAFE_INTEGER ? value : undefined;
  }

  whole(name: string): number | undefined {
    return Math.floor(this.number(name) ?? 0) || undefined;
  }

  time(name: string): string | null {
    const seconds = this.whole(name);
    return seconds && seconds < END_OF_9999_SECONDS ? new Date(seconds * 1000).toISOString() : null;
  }
}

function tagsOf(entry: Properties): FileTags {
  const [day, seconds] = [entry.whole('date'), entry.whole('duration')];
  const number = (field: MetadataField, value: number | undefined): number | undefined =>
    value !== undefined && parseFieldValue(field, value).valid ? value : undefined;
  const released = new Date(((day ?? NaN) - DAY_OF_1970) * DAY_MS);
  const year = number('year', released.getUTCFullYear());
  const date = year === undefined ? undefined : released.toISOString().slice(0, 10);
  return {
    title: entry.text('title'),
    artist: entry.name('artist'),
    album: entry.name('album'),
    albumArtist: entry.name('album-artist'),
    genre: entry.name('genre'),
    composer: entry.name('composer'),
    comment: entry.text('comment'),
    artistSort: entry.text('mb-artistsortname'),
    albumSort: entry.text('album-sortname'),
    composerSort: entry.text('composer-sortname'),
    year,
    date: date?.endsWith('-01-01') ? undefined : date,
    bpm: entry.number('beats-per-minute'),
    trackNumber: number('trackNumber', entry.whole('track-number')),
    discNumber: number('discNumber', entry.whole('disc-number')),
    durationMs: number('durationMs', seconds && seconds * 1000),
  };
}

function useOf(entry: Properties): ImportedUse {
  return {
    rating: entry.number('rating') ?? null,
    playCount: entry.whole('play-count') ?? 0,
    lastPlayedAt: entry.time('last-played'),
    starredAt: null,
    addedAt: entry.time('first-seen'),
    keywords: entry.keywords,
  };
}
