import { EDITABLE_FIELDS, memoized, recordOf, TRACK_FIELDS, unique, type TagNames } from '@ledgerline/domain';

/** Makes one name of `Album Artist`, `album_artist`, `WM/AlbumArtist` and `TXXX:ALBUMARTIST`. */
export const plainName = memoized((name: string): string =>
  name.toUpperCase().replace(/^(TXXX:|WM\/|----:.*:)|[\0 _-]/g, ''),
);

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
  cueSheet: ['CUESHEET'],
  mediaKind: ['STIK', 'ITUNESMEDIATYPE'],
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
  /** The fields that it has a value for, which are few of all that there are. */
  readonly fields = new Set<TagField>();
  private readonly values = new Map<string, string[]>();

  /** A NUL in `text` separates values. */
  add(name: string, text: string): void {
    const key = FIELDS_BY_NAME.has(name) ? name : plainName(name);
    const field = FIELDS_BY_NAME.get(key);
    if (!field) return;
    const values = this.values.get(key) ?? [];
    for (const part of text.includes('\0') ? text.split('\0', MAX_VALUES) : [text]) {
      // Trimming also takes off a byte-order mark.
      const value = part.trim();
      if (value && values.length < MAX_VALUES) values.push(value);
    }
    if (values.length === 0) return;
    this.values.set(key, values);
    this.fields.add(field);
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
  return fields.every((field) => blocks.some((block) => block.fields.has(field)));
}
