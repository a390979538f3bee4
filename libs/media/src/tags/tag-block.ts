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

const KNOWN_NAMES = new Set<string>(Object.values(NAMES).flat());

/** A block keeps this many values of one name, and a value is read up to this size. */
export const MAX_VALUES = 256;
export const MAX_VALUE_BYTES = 64 * 1024;

/** Makes one name of `Album Artist`, `album_artist`, `WM/AlbumArtist` and `TXXX:ALBUMARTIST`. */
export function plainName(name: string): string {
  return name.toUpperCase().replace(/^(TXXX:|WM\/|----:.*:)|[\0 _-]/g, '');
}

export function isKnownTag(name: string): boolean {
  return KNOWN_NAMES.has(name) || KNOWN_NAMES.has(plainName(name));
}

/** The field that a tag of this name is read into. */
export function fieldOfTag(name: string): TagField | undefined {
  const key = KNOWN_NAMES.has(name) ? name : plainName(name);
  return (Object.keys(NAMES) as TagField[]).find((field) => NAMES[field].some((known) => known === key));
}

/** The text of one tag in a file, which may have several. */
export class TagBlock {
  hasCover = false;
  private readonly values = new Map<string, string[]>();

  /** A NUL in `text` separates values. */
  add(name: string, text: string): void {
    const key = KNOWN_NAMES.has(name) ? name : plainName(name);
    if (!KNOWN_NAMES.has(key)) return;
    const values = this.values.get(key) ?? [];
    for (const part of text.split('\0', MAX_VALUES)) {
      // Trimming also takes off a byte-order mark.
      const value = part.trim();
      if (value && values.length < MAX_VALUES) values.push(value);
    }
    if (values.length > 0) this.values.set(key, values);
  }

  /** The values under each name that the field has here, the best name first. */
  candidates(field: TagField): string[][] {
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
