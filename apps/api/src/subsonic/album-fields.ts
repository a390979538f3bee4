import { groupBy, sortKey } from '@ledgerline/domain';
import type { Album, Artist } from '@ledgerline/library';
import type { Fields } from './envelope';
import { seconds, wholeStars } from './song-fields';

/** Most lists come twice in the protocol: by tags, and in an older form where an album is a directory. */
export type AlbumForm = (album: Album) => Fields;

type Named = Fields & { name: string; sortName?: string };

const ARTICLES = ['The', 'El', 'La', 'Los', 'Las', 'Le', 'Les'];
const LEADING_ARTICLE = new RegExp(`^(?:${ARTICLES.join('|')}) `, 'i');

export function albumFields(album: Album): Fields {
  return albumFacts(album, {
    name: album.title,
    version: album.edition ?? '',
    isCompilation: album.compilation,
    recordLabels: album.labels.map((name) => ({ name })),
    releaseTypes: album.releaseTypes,
    releaseDate: dateFields(album.year, album.date),
    originalReleaseDate: dateFields(album.originalYear, album.originalDate),
    discTitles: album.discTitles,
  });
}

/** A day counts only if it is of that year, as an album's songs may differ in both. */
function dateFields(year: number | null, date: string | null): Fields {
  const [yearOfDay, month, day] = date?.split('-').map(Number) ?? [];
  return yearOfDay === year ? { year, month, day } : { year: year ?? undefined };
}

export function albumDirectoryFields(album: Album): Fields {
  const { title, artistId } = album;
  return albumFacts(album, { isDir: true, parent: artistId, title, album: title, mediaType: 'album' });
}

export function artistFields(artist: Artist): Named {
  return {
    id: artist.id,
    name: artist.name,
    sortName: artist.sortName ?? undefined,
    musicBrainzId: artist.musicBrainzId ?? '',
    albumCount: artist.albumCount,
    coverArt: artist.id,
    ...markFields(artist),
  };
}

export function markFields({ starredAt, rating }: Album | Artist): Fields {
  return { starred: starredAt ?? undefined, userRating: wholeStars(rating) };
}

/** Files each under its sort name, or else its name past any article. What starts with no letter goes under `#`. */
export function indexFields(entries: readonly Named[]): Fields {
  const sorted = entries
    .map((entry) => ({ entry, key: sortKey(entry.sortName ?? entry.name.replace(LEADING_ARTICLE, '')) }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
  const byLetter = groupBy(sorted, ({ key }) => /^\p{L}/u.exec(key)?.[0].toUpperCase() ?? '#');
  return {
    ignoredArticles: ARTICLES.join(' '),
    index: [...byLetter].map(([name, own]) => ({ name, artist: own.map(({ entry }) => entry) })),
  };
}

function albumFacts(album: Album, naming: Fields): Fields {
  return {
    id: album.id,
    artist: album.artist,
    artistId: album.artistId,
    coverArt: album.id,
    songCount: album.trackCount,
    duration: seconds(album.durationMs),
    created: album.addedAt,
    year: album.year ?? undefined,
    genre: album.genres[0],
    playCount: album.playCount,
    played: album.lastPlayedAt ?? undefined,
    displayArtist: album.artist,
    artists: album.artists.map(({ id, name }) => ({ id, name })),
    sortName: album.sortName ?? '',
    musicBrainzId: album.musicBrainzId ?? '',
    moods: album.moods,
    explicitStatus: album.explicitStatus ?? '',
    genres: album.genres.map((name) => ({ name })),
    ...markFields(album),
    ...naming,
  };
}
