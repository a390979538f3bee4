/** A field's name in each kind of tag. Reading ignores case, spaces, hyphens and underscores. */
export interface TagNames {
  /** Also the name in any other format that has none of its own here. */
  vorbis: string;
  /** A frame of text, `TXXX:` and a description, or `UFID` for the one that MusicBrainz owns. */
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

export type FieldSection = 'release' | 'work' | 'sorting' | 'identifiers';

export type TrackField = {
  label: string;
  /** Absent for what is measured, which only a Sheet can set, since it carries the value for a restore. */
  tags?: TagNames;
  /** Where forms keep it out of the way. The everyday fields have none. */
  section?: FieldSection;
  /** Other names for it in a query. */
  aliases?: readonly string[];
  /** It has columns in the `tracks` table, which take a migration. A field without them is plain. */
  hasColumns?: true;
} & (
  | {
      type: 'text';
      /** Several tag values, joined by `; `. */
      isList?: true;
      /** The list's name as an array in JSON. With one, `=` in a query matches any single value. */
      plural?: string;
      /** A bare word is looked for in it. This needs columns, for the word index. */
      inWords?: true;
      /** The tag that stands for it in a sorted list. */
      sortName?: `${'title' | 'artist' | 'album' | 'albumArtist' | 'composer'}Sort`;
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
