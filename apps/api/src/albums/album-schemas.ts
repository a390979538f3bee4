import { ALBUM_GROUPS, MAX_RATING } from '@ledgerline/domain';
import {
  ALBUM_ORDERS,
  type Album,
  type Artist,
  type Contributor,
  type Genre,
  type TrackFilter,
} from '@ledgerline/library';
import { z } from 'zod';
import { flag, itemsOf } from '../http/schemas';
import { explicitStatus, filterOf, filterQuery, trackSchema } from '../tracks/track-schemas';

const ownMarks = { rating: z.number().nullable(), starredAt: z.string().nullable() };
const coverAlbumId = z.string().nullable().describe('An album whose cover can stand for it');

export const albumSchema = z
  .object({
    id: z.string(),
    title: z.string(),
    artist: z.string(),
    artistId: z.string(),
    artists: z
      .array(z.object({ id: z.string(), name: z.string() }))
      .describe('Each artist whom `artist` names'),
    version: z.string().nullable().describe('What its tags call this edition'),
    codecs: z.array(z.string()),
    year: z.int().nullable(),
    genres: z.array(z.string()),
    compilation: z.boolean(),
    edition: z.string().nullable().describe('What tells it from other albums of its artist and title'),
    sortName: z.string().nullable(),
    date: z.string().nullable().describe('The day of release, where more than the year is known'),
    originalDate: z.string().nullable(),
    originalYear: z.int().nullable(),
    releaseTypes: z.array(z.string()).describe('In lower case, such as `album` and `live`'),
    labels: z.array(z.string()),
    catalogNumbers: z.array(z.string()),
    moods: z.array(z.string()),
    discTitles: z.array(z.object({ disc: z.int(), title: z.string() })),
    explicitStatus,
    musicBrainzId: z.string().nullable(),
    trackCount: z.int(),
    durationMs: z.int(),
    addedAt: z.string(),
    ...ownMarks,
    playCount: z.int(),
    lastPlayedAt: z.string().nullable(),
  })
  .meta({ id: 'Album' }) satisfies z.ZodType<Album>;

export const artistSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    sortName: z.string().nullable().describe('What the tags file them under'),
    musicBrainzId: z.string().nullable(),
    trackCount: z.int(),
    albumCount: z.int(),
    coverAlbumId,
    ...ownMarks,
  })
  .meta({ id: 'Artist' }) satisfies z.ZodType<Artist>;

export const genreSchema = z.object({
  name: z.string(),
  trackCount: z.int(),
  albumCount: z.int(),
  coverAlbumId,
}) satisfies z.ZodType<Genre>;

export const contributorSchema = genreSchema.clone() satisfies z.ZodType<Contributor>;

export const albumPage = itemsOf(albumSchema).extend({ total: z.int() });
export const artistPage = itemsOf(artistSchema).extend({ total: z.int() });
export const albumWithTracks = albumSchema.extend({
  tracks: z.array(trackSchema),
  editions: z.array(albumSchema).describe('Its other editions, and its copies in other formats'),
});
export const artistWithAlbums = artistSchema.extend({
  albums: z.array(
    albumSchema.extend({
      group: z.enum(ALBUM_GROUPS).describe('Their own album, their single or EP, or one that they appear on'),
    }),
  ),
});

const groupQuery = filterQuery.extend({
  words: z.string().max(200).optional().describe('Words of the name itself; `q` looks at the tracks'),
  offset: z.coerce.number().int().min(0).optional(),
  limit: z.coerce.number().int().min(1).optional().describe('All of them unless given'),
});

export const renamingQuery = z.object({
  following: z
    .string()
    .optional()
    .describe(
      "A track's id. If a renaming has ended the id in the path, the answer is for this track's album or artist",
    ),
});

export const albumQuery = groupQuery.extend({
  order: z
    .enum(ALBUM_ORDERS)
    .optional()
    .describe('By artist unless given. `recent`, `frequent`, `highest` and `starred` list only such albums'),
  artistId: z
    .string()
    .regex(/^\w*$/)
    .optional()
    .describe('Filed under this artist, or crediting them on a track'),
});

export const artistQuery = groupQuery.extend({
  withOwnAlbums: flag.describe('Only those whom an album is filed under'),
  starred: flag,
});

export const newRating = z.strictObject({
  rating: z.number().min(0).max(MAX_RATING).nullable().describe('Null or 0 clears it'),
});

export const marked = z.object({
  batch: z.string().nullable().describe('The batch to undo; null when nothing changed'),
});

export const albumsToMerge = z.strictObject({
  albumIds: z.array(z.string()).min(2).max(100).describe('The first keeps its id and its name'),
});

export const tracksToSplit = z.strictObject({ trackIds: z.array(z.string()).min(1).max(5000) });

export const regrouped = z.object({ albumId: z.string(), batch: z.string().describe('The batch to undo') });

export const newArtistName = z.strictObject({
  name: z.string().describe('If an artist has this name, the two become one'),
});

export const renamedArtist = marked.extend({ artistId: z.string() });

/** Undefined when the query asks nothing of the tracks, which then need not be read. */
export function holdingOf(query: z.infer<typeof filterQuery>): TrackFilter | undefined {
  const { q, folder, genre, artist, album } = query;
  return q || folder || genre || artist || album ? filterOf(query) : undefined;
}
