import type { TrackField } from './field-row';
import { FURTHER_ROWS } from './further-fields';

/** The fields with columns come first. Forms follow this order, and so does the digest of a device's tags. */
const ROWS = {
  title: {
    type: 'text',
    label: 'Title',
    tags: { vorbis: 'TITLE', id3: 'TIT2', mp4: '©nam', ape: 'Title', riff: 'INAM', others: ['NAME'] },
    sortName: 'titleSort',
    inWords: true,
    hasColumns: true,
  },
  artist: {
    type: 'text',
    label: 'Artist',
    tags: {
      vorbis: 'ARTIST',
      id3: 'TPE1',
      mp4: '©ART',
      ape: 'Artist',
      asf: 'Author',
      riff: 'IART',
      others: ['AUTH'],
    },
    isList: true,
    plural: 'artists',
    aliases: ['artists'],
    sortName: 'artistSort',
    inWords: true,
    hasColumns: true,
  },
  album: {
    type: 'text',
    label: 'Album',
    tags: { vorbis: 'ALBUM', id3: 'TALB', mp4: '©alb', ape: 'Album', asf: 'WM/AlbumTitle', riff: 'IPRD' },
    sortName: 'albumSort',
    inWords: true,
    hasColumns: true,
  },
  albumArtist: {
    type: 'text',
    label: 'Album artist',
    tags: {
      vorbis: 'ALBUMARTIST',
      id3: 'TPE2',
      mp4: 'aART',
      ape: 'Album Artist',
      ffmpeg: 'album_artist',
      others: ['ALBUMARTISTS'],
    },
    sortName: 'albumArtistSort',
    isList: true,
    inWords: true,
    hasColumns: true,
  },
  genre: {
    type: 'text',
    label: 'Genre',
    tags: { vorbis: 'GENRE', id3: 'TCON', mp4: '©gen', ape: 'Genre', riff: 'IGNR', others: ['gnre'] },
    isList: true,
    plural: 'genres',
    aliases: ['genres'],
    inWords: true,
    hasColumns: true,
  },
  composer: {
    type: 'text',
    label: 'Composer',
    tags: { vorbis: 'COMPOSER', id3: 'TCOM', mp4: '©wrt', ape: 'Composer', riff: 'IMUS' },
    isList: true,
    sortName: 'composerSort',
    inWords: true,
    hasColumns: true,
  },
  comment: {
    type: 'text',
    label: 'Comment',
    tags: {
      vorbis: 'COMMENT',
      id3: 'COMM',
      mp4: '©cmt',
      ape: 'Comment',
      asf: 'WM/Comments',
      riff: 'ICMT',
      others: ['ANNO'],
      fallbacks: ['DESCRIPTION', 'DESCRIBEDCOMMENT'],
    },
    hasColumns: true,
  },
  year: {
    type: 'number',
    label: 'Year',
    min: 1,
    max: 9999,
    form: 'year',
    tags: {
      vorbis: 'DATE',
      id3: 'TDRC',
      id3v23: 'TYER',
      mp4: '©day',
      ape: 'Year',
      riff: 'ICRD',
      fallbacks: ['TDRL', 'RELEASEDATE'],
    },
    hasColumns: true,
  },
  trackNumber: {
    type: 'number',
    label: 'Track',
    min: 0,
    max: 99_999,
    form: 'position',
    tags: {
      vorbis: 'TRACKNUMBER',
      id3: 'TRCK',
      mp4: 'trkn',
      ape: 'Track',
      riff: 'IPRT',
      ffmpeg: 'track',
      others: ['ITRK'],
    },
    aliases: ['track'],
    hasColumns: true,
  },
  discNumber: {
    type: 'number',
    label: 'Disc',
    min: 0,
    max: 9999,
    form: 'position',
    tags: {
      vorbis: 'DISCNUMBER',
      id3: 'TPOS',
      mp4: 'disk',
      ape: 'Disc',
      asf: 'WM/PartOfSet',
      ffmpeg: 'disc',
    },
    aliases: ['disc'],
    hasColumns: true,
  },
  durationMs: {
    type: 'number',
    label: 'Length in ms',
    min: 0,
    max: 2 ** 31 - 1,
    aliases: ['duration', 'time'],
    hasColumns: true,
  },
  compilation: {
    type: 'flag',
    label: 'Compilation',
    tags: {
      vorbis: 'COMPILATION',
      id3: 'TCMP',
      mp4: 'cpil',
      ape: 'Compilation',
      asf: 'WM/IsCompilation',
      others: ['ITUNESCOMPILATION'],
    },
    hasColumns: true,
  },
  ...FURTHER_ROWS,
} as const satisfies Record<string, TrackField>;

export type FieldRows = typeof ROWS;
export type MetadataField = keyof FieldRows;

/** The fields whose rows have these properties. */
export type FieldWith<Properties> = {
  [Field in MetadataField]: FieldRows[Field] extends Properties ? Field : never;
}[MetadataField];

/** What tags, guesses and people can say about a track. Types, schemas, queries, forms and exports derive from it. */
export const TRACK_FIELDS: { readonly [Field in MetadataField]: FieldRows[Field] & TrackField } = ROWS;
