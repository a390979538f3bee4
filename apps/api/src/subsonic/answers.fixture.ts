import { z } from 'zod';

// The protocol's types. A field that is not listed here fails, so each one that is sent has its type checked.

const text = z.string();
const id = z.string().min(1);
const whole = z.int().nonnegative();
const flag = z.boolean();
const time = z.iso.datetime();
const rating = z.int().min(1).max(5);

function shape(required: z.ZodRawShape, optional: z.ZodRawShape = {}): z.ZodObject {
  return z.strictObject({ ...z.object(optional).partial().shape, ...required });
}

/** A list that the test's library fills, so that its items are checked. */
export function some(item: z.ZodType): z.ZodType {
  return z.array(item).min(1);
}

export function holding(name: string, item: z.ZodType): z.ZodType {
  return z.strictObject({ [name]: some(item) });
}

const own = { starred: time, userRating: rating };
const credits = {
  genres: z.array(shape({ name: text })),
  artists: z.array(shape({ id, name: text })),
  displayArtist: text,
};
const described = {
  artist: text,
  artistId: id,
  coverArt: id,
  year: whole,
  genre: text,
  playCount: whole,
  played: time,
  sortName: text,
  musicBrainzId: text,
  moods: z.array(text),
  explicitStatus: z.enum(['explicit', 'clean', '']),
};
const day = shape({}, { year: whole, month: whole, day: whole });
const gain = z.number();

export const child = shape(
  { id, isDir: flag, title: text },
  {
    ...{
      ...own,
      ...credits,
      ...described,
      parent: id,
      album: text,
      albumId: id,
      track: whole,
      discNumber: whole,
    },
    ...{
      size: whole,
      duration: whole,
      bitRate: whole,
      suffix: text,
      contentType: text,
      path: text,
      created: time,
    },
    ...{ isVideo: flag, bookmarkPosition: whole, bpm: whole, comment: text, songCount: whole },
    ...{
      bitDepth: whole,
      samplingRate: whole,
      channelCount: whole,
      displayAlbumArtist: text,
      displayComposer: text,
    },
    isrc: z.array(text),
    albumArtists: credits.artists,
    contributors: z.array(shape({ role: text, artist: shape({ id, name: text }) })),
    works: z.array(shape({ name: text }, { musicBrainzId: text })),
    movements: z.array(shape({ name: text }, { number: whole, count: whole })),
    groupings: z.array(text),
    type: z.enum(['music', 'podcast']),
    mediaType: z.enum(['song', 'album', 'artist']),
    replayGain: shape({}, { trackGain: gain, trackPeak: gain, albumGain: gain, albumPeak: gain }),
  },
);

export const song = child.extend({
  ...{ isDir: z.literal(false), parent: id, duration: whole, size: whole, coverArt: id, ...credits },
  ...{ suffix: z.string().min(1), contentType: z.string().startsWith('audio/') },
});

export const album = shape(
  { id, name: text, songCount: whole, duration: whole, created: time },
  {
    ...own,
    ...credits,
    ...described,
    isCompilation: flag,
    version: text,
    recordLabels: z.array(shape({ name: text })),
    releaseTypes: z.array(text),
    releaseDate: day,
    originalReleaseDate: day,
    discTitles: z.array(shape({ disc: whole, title: text })),
  },
);

export const artist = shape(
  { id, name: text },
  { ...own, albumCount: whole, coverArt: id, sortName: text, musicBrainzId: text },
);
export const taggedArtist = artist.extend({ albumCount: whole });

export const playlist = shape(
  {
    id,
    name: text,
    songCount: whole,
    duration: whole,
    created: time,
    changed: time,
    owner: text,
    public: flag,
  },
  { comment: text, coverArt: id, readonly: flag },
);

export const directory = shape({ id, name: text, child: some(child) }, { ...own, parent: id });
export const indexes = shape({
  ignoredArticles: text,
  lastModified: whole,
  index: some(shape({ name: text, artist: some(artist) })),
  child: some(song),
});
export const artists = shape({
  ignoredArticles: text,
  index: some(shape({ name: text, artist: some(taggedArtist) })),
});

export const byFolder = shape({ artist: some(artist), album: some(child), song: some(song) });
export const byTags = shape({ artist: some(taggedArtist), album: some(album), song: some(song) });

export const queue = shape({
  username: text,
  changed: time,
  changedBy: text,
  position: whole,
  entry: some(song),
});
export const bookmark = shape({ position: whole, username: text, created: time, changed: time, entry: song });
export const nowPlaying = song.extend({
  username: text,
  minutesAgo: whole,
  playerId: whole,
  playerName: text,
});
export const share = shape(
  { id, url: z.url(), username: text, created: time, expires: time, visitCount: whole, entry: some(song) },
  { description: text, lastVisited: time },
);
export const scanStatus = shape({ scanning: flag, count: whole });
export const station = shape({ id, name: text, streamUrl: z.url() }, { homePageUrl: z.url() });
export const lyrics = shape(
  { lang: text, synced: flag, line: some(shape({ value: text }, { start: whole })) },
  { displayArtist: text, displayTitle: text },
);

const status = z.enum(['new', 'downloading', 'completed', 'error', 'deleted', 'skipped']);
export const episode = child.extend({
  channelId: id,
  streamId: id,
  status,
  publishDate: time,
  description: text.optional(),
});
export const channel = shape(
  { id, url: z.url(), status, episode: some(episode) },
  { title: text, description: text, originalImageUrl: z.url(), errorMessage: text },
);

const ROLES =
  'admin settings download upload playlist coverArt comment podcast stream jukebox share videoConversion';
export const user = shape({
  ...{ username: text, scrobblingEnabled: flag, folder: some(whole) },
  ...Object.fromEntries(ROLES.split(' ').map((role) => [`${role}Role`, flag])),
});

export const envelope = shape({
  status: z.literal('ok'),
  version: z.literal('1.16.1'),
  type: z.literal('ledgerline'),
  serverVersion: text,
  openSubsonic: z.literal(true),
});
