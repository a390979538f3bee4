import { joinList, type XmlElement } from '../text';
import { parsePublishedCount, parsePublishedTime, parseRunningTime } from './published-values';
import type { RemoteTrackInput } from './remote-track';

/** The catalogue's id, which is the source id of its tracks. */
export const MAGNATUNE_ID = 'magnatune';
/** The roots of the song list and of the album list, in lower case. */
export const MAGNATUNE_ROOTS = ['allsongs', 'allalbums'];

type Fields = Readonly<Record<string, string | undefined>>;

/** The tracks in one child of the root: a track, or an album whose tracks inherit its fields. */
export function magnatuneTracks(element: XmlElement): RemoteTrackInput[] {
  if (isTrack(element)) return [trackOf(fieldsIn(element))];
  const { url: _, ...album } = fieldsIn(element);
  return element.children.filter(isTrack).map((track) => trackOf({ ...album, ...fieldsIn(track) }));
}

function isTrack({ name }: XmlElement): boolean {
  return name.toLowerCase() === 'track';
}

function fieldsIn({ children }: XmlElement): Fields {
  const pairs = children.map(({ name, text }) => [name.toLowerCase(), text.trim()] as const);
  return Object.fromEntries(pairs.filter(([, text]) => text !== ''));
}

function trackOf(fields: Fields): RemoteTrackInput {
  const publishedAt = parsePublishedTime(fields.launchdate);
  const genres = fields.magnatunegenres?.split(',').map((genre) => genre.trim());
  return {
    url: fields.url ?? '',
    tags: {
      title: fields.trackname,
      artist: fields.artist,
      album: fields.albumname,
      genre: genres ? joinList(genres.filter(Boolean)) : fields.mp3genre,
      year: parsePublishedCount(fields.year) || parsePublishedCount(publishedAt?.slice(0, 4)),
      trackNumber: parsePublishedCount(fields.tracknum),
      durationMs: parseRunningTime(fields.seconds),
    },
    details: {
      description: fields.artistdesc,
      image: fields.cover_small,
      homePage: fields.home,
      license: fields.license,
      publishedAt,
    },
  };
}
