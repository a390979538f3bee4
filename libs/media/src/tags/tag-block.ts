/** The names of each field in ID3v2, Vorbis and APE, iTunes, ASF, RIFF and AIFF. An earlier name wins. */
const NAMES = {
  title: ['TIT2', 'TITLE', '©NAM', 'INAM', 'NAME'],
  artist: ['TPE1', 'ARTIST', '©ART', 'AUTHOR', 'IART', 'AUTH'],
  artists: ['ARTISTS'],
  album: ['TALB', 'ALBUM', '©ALB', 'ALBUMTITLE', 'IPRD'],
  albumArtist: ['TPE2', 'AART', 'ALBUMARTIST', 'ALBUMARTISTS'],
  genre: ['TCON', 'GENRE', '©GEN', 'GNRE', 'IGNR'],
  composer: ['TCOM', 'COMPOSER', '©WRT', 'IMUS'],
  comment: ['COMM', 'COMMENT', '©CMT', 'ICMT', 'ANNO', 'COMMENTS', 'DESCRIPTION', 'DESCRIBEDCOMMENT'],
  year: [
    'TDRC',
    'TYER',
    'DATE',
    'YEAR',
    '©DAY',
    'ICRD',
    'TDRL',
    'RELEASEDATE',
    'TDOR',
    'TORY',
    'ORIGINALDATE',
    'ORIGINALYEAR',
  ],
  trackNumber: ['TRCK', 'TRACKNUMBER', 'TRACK', 'TRKN', 'ITRK', 'IPRT'],
  discNumber: ['TPOS', 'DISCNUMBER', 'DISC', 'DISK', 'PARTOFSET'],
  compilation: ['TCMP', 'COMPILATION', 'CPIL', 'ISCOMPILATION', 'ITUNESCOMPILATION'],
  artistSort: ['TSOP', 'ARTISTSORT', 'SOAR', 'ARTISTSORTORDER'],
  albumSort: ['TSOA', 'ALBUMSORT', 'SOAL', 'ALBUMSORTORDER'],
  composerSort: ['TSOC', 'COMPOSERSORT', 'SOCO', 'COMPOSERSORTORDER'],
  bpm: ['TBPM', 'BPM', 'TMPO', 'BEATSPERMINUTE'],
  trackGain: ['REPLAYGAINTRACKGAIN'],
  trackPeak: ['REPLAYGAINTRACKPEAK'],
  albumGain: ['REPLAYGAINALBUMGAIN'],
  albumPeak: ['REPLAYGAINALBUMPEAK'],
  r128TrackGain: ['R128TRACKGAIN'],
  r128AlbumGain: ['R128ALBUMGAIN'],
} as const;

export type TagField = keyof typeof NAMES;

const FIELDS_BY_NAME = new Map<string, TagField>(
  (Object.keys(NAMES) as TagField[]).flatMap((field) => NAMES[field].map((name) => [name, field] as const)),
);
const NO_CANDIDATES: readonly string[][] = [];

/** A block keeps this many values of one name, and a value is read up to this size. */
export const MAX_VALUES = 256;
export const MAX_VALUE_BYTES = 64 * 1024;

/** Makes one name of `Album Artist`, `album_artist`, `WM/AlbumArtist` and `TXXX:ALBUMARTIST`. */
export function plainName(name: string): string {
  return name.toUpperCase().replace(/^(TXXX:|WM\/|----:.*:)|[\0 _-]/g, '');
}

export function isKnownTag(name: string): boolean {
  return fieldOfTag(name) !== undefined;
}

/** The field that a tag of this name is read into. */
export function fieldOfTag(name: string): TagField | undefined {
  return FIELDS_BY_NAME.get(name) ?? FIELDS_BY_NAME.get(plainName(name));
}

/** The text of one tag in a file, which may have several. */
export class TagBlock {
  hasCover = false;
  private readonly values = new Map<string, string[]>();
  private readonly fields = new Set<TagField>();

  /** A NUL in `text` separates values. */
  add(name: string, text: string): void {
    const key = FIELDS_BY_NAME.has(name) ? name : plainName(name);
    const field = FIELDS_BY_NAME.get(key);
    if (!field) return;
    this.fields.add(field);
    const values = this.values.get(key) ?? [];
    for (const part of text.includes('\0') ? text.split('\0', MAX_VALUES) : [text]) {
      // Trimming also takes off a byte-order mark.
      const value = part.trim();
      if (value && values.length < MAX_VALUES) values.push(value);
    }
    if (values.length > 0) this.values.set(key, values);
  }

  /** The values under each name that the field has here, the best name first. */
  candidates(field: TagField): readonly string[][] {
    if (!this.fields.has(field)) return NO_CANDIDATES;
    const found: string[][] = [];
    for (const name of NAMES[field]) {
      const values = this.values.get(name);
      if (values) found.push(values);
    }
    return found;
  }
}

export function hasFields(blocks: readonly TagBlock[], fields: readonly TagField[]): boolean {
  return fields.every((field) => blocks.some((block) => block.candidates(field).length > 0));
}
