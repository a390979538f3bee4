import {
  EDITABLE_FIELDS,
  joinList,
  parseSidePosition,
  setField,
  splitList,
  TRACK_FIELDS,
  unique,
} from '@ledgerline/domain';
import type { EditableField, FileTags, TagChanges, TagNames, TrackField } from '@ledgerline/domain';
import { NUMBERINGS, totalIn, type Numbering, type TagKind } from '../reading/numberings';
import { fieldOfTag, plainName } from '../reading/tag-block';
import { PICTURE_ITEM, type Picture } from './picture';

/** One item of a tag: a frame, a comment, a box or a chunk. */
export interface TagItem {
  name: string;
  /** Its value, where that may be a position with a total, as in `3/12`. */
  text?: string;
  bytes: Buffer;
}

/** The bytes of the items for a field's values; none where the tag has no place for the field. */
export type WriteField = (names: TagNames, values: string[], field: EditableField) => Buffer[];

export type WritePicture = (picture: Picture) => Buffer;

const ADVISORY = { explicit: '1', clean: '2' };

const FALLBACKS = new Set(
  EDITABLE_FIELDS.flatMap((field) => TRACK_FIELDS[field].tags.fallbacks ?? []).map(plainName),
);

/** The field that each tag belongs to. The list of artists goes with the credit that it spells out. */
const OWNERS = new Map<string | undefined, EditableField>([
  ...EDITABLE_FIELDS.map((field) => [field, field] as const),
  ['artists', 'artist'],
]);

export function numberFormOf(field: EditableField): 'year' | 'position' | undefined {
  const row: TrackField = TRACK_FIELDS[field];
  return row.type === 'number' ? row.form : undefined;
}

/** What to change in each of a file's tags. */
export class TagEdit {
  constructor(
    readonly changes: TagChanges,
    /** What the file's tags say before the change. */
    private readonly held: FileTags,
    /** Takes the place of every picture. Null removes them, and undefined leaves them. */
    readonly cover?: Picture | null,
  ) {}

  /**
   * The edit that fills a tag which the file lacks; null if there is nothing to put in it. Players read
   * only a file's best tag, so a new one also takes what the lesser tags hold.
   */
  forNewTag(): TagEdit | null {
    if (!this.cover && Object.values(this.changes).every((value) => (value ?? null) === null)) return null;
    const artists = 'artist' in this.changes ? undefined : this.held.artists;
    return new TagEdit({ ...this.held, artists, ...this.changes }, this.held, this.cover);
  }

  /** The edit that also writes these fields, as they are unless it changes them. */
  restating(fields: readonly EditableField[]): TagEdit {
    const changes = { ...this.changes };
    for (const field of fields) if (!this.edits(field)) setField(changes, field, this.held[field] ?? null);
    return new TagEdit(changes, this.held, this.cover);
  }

  edits(field: EditableField): boolean {
    return this.changes[field] !== undefined;
  }

  /** Whether the file has a value for the field once it is written. */
  leaves(field: EditableField): boolean {
    return ((this.edits(field) ? this.changes : this.held)[field] ?? null) !== null;
  }

  /** A field's new values: none for a cleared field, and undefined for one that is not edited. */
  valuesOf(field: EditableField): string[] | undefined {
    const value = this.changes[field];
    if (value === undefined) return undefined;
    if (value === null) return [];
    if (field === 'explicit') return [value ? ADVISORY.explicit : ADVISORY.clean];
    const { originalDate } = this.changes;
    if (field === 'originalYear' && originalDate && parseInt(originalDate) === value) return [originalDate];
    if (typeof value !== 'string')
      return [String(Number(value)).padStart(numberFormOf(field) === 'year' ? 4 : 1, '0')];
    const values = unique(splitList(value));
    return 'isList' in TRACK_FIELDS[field] && joinList(values) === value ? values : [value];
  }

  /** The edited field that replaces an item of this name. */
  fieldReplacing(name: string): EditableField | undefined {
    const field = OWNERS.get(fieldOfTag(name));
    const value = field && this.changes[field];
    return value === undefined || (value !== null && FALLBACKS.has(plainName(name))) ? undefined : field;
  }

  /** The new items, then every other item as it was, then the cover if the tag is to hold it. */
  apply(kind: TagKind, items: readonly TagItem[], write: WriteField, writePicture?: WritePicture): Buffer[] {
    const edit = this.restating(NUMBERINGS.flatMap((numbering) => this.sharersOf(numbering, items)));
    const texts = new Map(EDITABLE_FIELDS.map((field) => [field, edit.valuesOf(field) ?? []]));
    for (const numbering of NUMBERINGS) edit.joinNumbering(numbering, kind, items, texts);
    const fresh = [...texts].flatMap(([field, values]) =>
      values.length > 0 ? write(TRACK_FIELDS[field].tags, values, field) : [],
    );
    const { artist, artists } = edit.changes;
    if (artist && artists) fresh.push(...write({ vorbis: 'ARTISTS' }, artists, 'artist'));
    const kept = items.filter(
      ({ name }) => !edit.fieldReplacing(name) && (this.cover === undefined || !PICTURE_ITEM.test(name)),
    );
    const cover = this.cover && writePicture ? [writePicture(this.cover)] : [];
    return [...fresh, ...kept.map(({ bytes }) => bytes), ...cover];
  }

  /** A number's item may also hold its total, or a position on a record. The fields that must be written together. */
  private sharersOf({ number, total }: Numbering, items: readonly TagItem[]): EditableField[] {
    const { joinedTotal, isSide } = numberingIn(items, number);
    const sharers: EditableField[] = isSide ? [number, total, 'position'] : [number, total];
    const isTouched = isSide
      ? sharers.some((field) => this.edits(field))
      : this.edits(total) || (this.changes[number] === null && joinedTotal !== undefined);
    return isTouched ? sharers : [];
  }

  /** Moves into a number's text what this kind of tag keeps there, or this tag did. */
  private joinNumbering(
    { number, total, joinedIn }: Numbering,
    kind: TagKind,
    items: readonly TagItem[],
    texts: Map<EditableField, string[]>,
  ): void {
    const take = (field: EditableField): string | undefined => texts.get(field)?.shift();
    const { joinedTotal, isSide } = numberingIn(items, number);
    const staysSide = isSide && parseSidePosition(this.changes.position ?? '') !== undefined;
    const text = take(number) ?? (staysSide ? take('position') : undefined);
    if (text === undefined) return;
    const isJoined = joinedTotal !== undefined || joinedIn.includes(kind);
    const count = this.edits(total) ? isJoined && take(total) : joinedTotal;
    texts.set(number, [count ? `${text}/${count}` : text]);
  }
}

function numberingIn(
  items: readonly TagItem[],
  number: EditableField,
): { joinedTotal: number | undefined; isSide: boolean } {
  const texts = items.flatMap(({ name, text }) => (text && fieldOfTag(name) === number ? text : []));
  return {
    joinedTotal: texts.map(totalIn).find(Boolean),
    isSide: number === 'trackNumber' && texts.some(parseSidePosition),
  };
}
