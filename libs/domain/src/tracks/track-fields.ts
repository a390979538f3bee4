/** A field's name in each kind of tag. Reading ignores case, spaces, hyphens and underscores. */
export interface TagNames {
  /** Also the name in any other format that has none of its own here. */
  vorbis: string;
  /** A text frame, `TXXX:` and a description, or `UFID` for the one that MusicBrainz owns. */
  id3?: string;
  /** The frame before ID3v2.4, where it differs. */
  id3v23?: string;
  /** An item of four letters, or `----:com.apple.iTunes:` and a name. */
  mp4?: string;
  ape?: string;
  /** Only read, as WMA files are not written. */
  asf?: string;
  /** Without one, the field is left out of a WAV file's INFO list. */
  riff?: string;
  /** The key that ffmpeg translates for each format. */
  ffmpeg?: string;
  /** Other spellings, which are read, and removed when the field is written. */
  others?: readonly string[];
  /** Tags with a meaning of their own: read last, and removed only when the field is cleared. */
  fallbacks?: readonly string[];
}

export type TrackField = {
  label: string;
  /** Absent for what is measured, which only a Sheet can set, since it carries the value for a restore. */
  tags?: TagNames;
  /** Other names for it in a query. */
  aliases?: readonly string[];
  /** Synced where a Sheet's tab has a column of its name. */
  inSheet?: true;
  /** It has columns in the `tracks` table, which take a migration. A field without them is plain. */
  hasColumns?: true;
} & (
  | {
      type: 'text';
      /** Several tag values, joined by `; `. */
      isList?: true;
      /** The list's name as an array in JSON. With one, `=` in a query matches any single value. */
      plural?: string;
      /** An id that a tagger wrote, which forms keep out of the way. */
      isIdentifier?: true;
      /** A bare word is looked for in it. This needs columns, for the word index. */
      inWords?: true;
      /** The tag that stands for it in a sorted list. */
      sortName?: 'artistSort' | 'albumSort' | 'composerSort';
    }
  | {
      type: 'number';
      min: number;
      max: number;
      /** In a tag, a year may be part of a date, and a position may have a total, as in `3/12`. */
      form?: 'year' | 'position';
    }
  | { type: 'flag' }
);

/** Add a row at the end: forms follow this order, and so does the digest of a device's tags. */
const ROWS = {
  title: {
    type: 'text',
    label: 'Title',
    tags: { vorbis: 'TITLE', id3: 'TIT2', mp4: '©nam', ape: 'Title', riff: 'INAM', others: ['NAME'] },
    inWords: true,
    inSheet: true,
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
    inSheet: true,
    hasColumns: true,
  },
  album: {
    type: 'text',
    label: 'Album',
    tags: { vorbis: 'ALBUM', id3: 'TALB', mp4: '©alb', ape: 'Album', asf: 'WM/AlbumTitle', riff: 'IPRD' },
    sortName: 'albumSort',
    inWords: true,
    inSheet: true,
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
    inSheet: true,
    hasColumns: true,
  },
  composer: {
    type: 'text',
    label: 'Composer',
    tags: { vorbis: 'COMPOSER', id3: 'TCOM', mp4: '©wrt', ape: 'Composer', riff: 'IMUS' },
    isList: true,
    sortName: 'composerSort',
    inWords: true,
    inSheet: true,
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
    inSheet: true,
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
      fallbacks: ['TDRL', 'RELEASEDATE', 'TDOR', 'TORY', 'ORIGINALDATE', 'ORIGINALYEAR'],
    },
    inSheet: true,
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
    inSheet: true,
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
    inSheet: true,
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
  albumVersion: {
    type: 'text',
    label: 'Album version',
    tags: { vorbis: 'ALBUMVERSION', others: ['MUSICBRAINZ_ALBUMCOMMENT', 'MusicBrainz/Album Comment'] },
  },
  musicBrainzTrackId: {
    type: 'text',
    label: 'MusicBrainz recording id',
    tags: {
      vorbis: 'MUSICBRAINZ_TRACKID',
      id3: 'UFID',
      mp4: '----:com.apple.iTunes:MusicBrainz Track Id',
      asf: 'MusicBrainz/Track Id',
    },
    isIdentifier: true,
  },
  musicBrainzAlbumId: {
    type: 'text',
    label: 'MusicBrainz release id',
    tags: {
      vorbis: 'MUSICBRAINZ_ALBUMID',
      id3: 'TXXX:MusicBrainz Album Id',
      mp4: '----:com.apple.iTunes:MusicBrainz Album Id',
      asf: 'MusicBrainz/Album Id',
    },
    isIdentifier: true,
  },
  musicBrainzArtistId: {
    type: 'text',
    label: 'MusicBrainz artist id',
    tags: {
      vorbis: 'MUSICBRAINZ_ARTISTID',
      id3: 'TXXX:MusicBrainz Artist Id',
      mp4: '----:com.apple.iTunes:MusicBrainz Artist Id',
      asf: 'MusicBrainz/Artist Id',
    },
    isList: true,
    isIdentifier: true,
  },
  musicBrainzAlbumArtistId: {
    type: 'text',
    label: 'MusicBrainz album artist id',
    tags: {
      vorbis: 'MUSICBRAINZ_ALBUMARTISTID',
      id3: 'TXXX:MusicBrainz Album Artist Id',
      mp4: '----:com.apple.iTunes:MusicBrainz Album Artist Id',
      asf: 'MusicBrainz/Album Artist Id',
    },
    isList: true,
    isIdentifier: true,
  },
} as const satisfies Record<string, TrackField>;

export type FieldRows = typeof ROWS;
export type MetadataField = keyof FieldRows;

/** The fields whose rows have these properties. */
export type FieldWith<Properties> = {
  [Field in MetadataField]: FieldRows[Field] extends Properties ? Field : never;
}[MetadataField];

/** What tags, guesses and people can say about a track. Types, schemas, queries, forms and exports derive from it. */
export const TRACK_FIELDS: { readonly [Field in MetadataField]: FieldRows[Field] & TrackField } = ROWS;
