import { EDITABLE_FIELDS, recordOf, TRACK_FIELDS, unique, type TagNames } from '@ledgerline/domain';

/** A format's own name beats a free-form item that is named as in another format. */
function namesToRead(tags: TagNames): string[] {
  const { id3, id3v23, mp4, vorbis, ape, asf, ffmpeg, others = [], riff, fallbacks = [] } = tags;
  const names = [id3, id3v23, mp4, vorbis, ape, asf, ffmpeg, ...others, riff, ...fallbacks];
  return unique(names.filter((name) => name !== undefined).map(plainName));
}

/** The names of each track field, and of the tags that are only read. An earlier name wins. */
const NAMES = {
  ...recordOf(EDITABLE_FIELDS, (field) => namesToRead(TRACK_FIELDS[field].tags)),
  artists: ['ARTISTS'],
  albumArtistSort: ['TSO2', 'ALBUMARTISTSORT', 'SOAA', 'ALBUMARTISTSORTORDER'],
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

  /** A NUL in `text` separates values. */
  add(name: string, text: string): void {
    const key = FIELDS_BY_NAME.has(name) ? name : plainName(name);
    if (!FIELDS_BY_NAME.has(key)) return;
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
