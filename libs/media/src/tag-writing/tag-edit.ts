import {
  EDITABLE_FIELDS,
  fieldsWith,
  joinList,
  LIST_FIELDS,
  splitList,
  TRACK_FIELDS,
  unique,
} from '@ledgerline/domain';
import type { EditableField, FileTags, Metadata, TagNames, TrackField } from '@ledgerline/domain';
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

const FALLBACKS = new Set(
  EDITABLE_FIELDS.flatMap((field) => TRACK_FIELDS[field].tags.fallbacks ?? []).map(plainName),
);

/** The field that each tag belongs to. Credits and sort names go with the name that they describe. */
const OWNERS = new Map<string | undefined, EditableField>([
  ...EDITABLE_FIELDS.map((field) => [field, field] as const),
  ...fieldsWith('sortName').map((field) => [TRACK_FIELDS[field].sortName, field] as const),
  ...LIST_FIELDS,
]);

export function numberFormOf(field: EditableField): 'year' | 'position' | undefined {
  const row: TrackField = TRACK_FIELDS[field];
  return row.type === 'number' ? row.form : undefined;
}

/** What to change in each of a file's tags. */
export class TagEdit {
  constructor(
    readonly changes: Partial<Metadata>,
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
    if (!this.cover && Object.values(this.changes).every((value) => value === null)) return null;
    return new TagEdit({ ...this.held, ...this.changes }, this.held, this.cover);
  }

  /** A field's new values: none for a cleared field, and undefined for one that is not edited. */
  valuesOf(field: EditableField): string[] | undefined {
    const value = this.changes[field];
    if (value === undefined) return undefined;
    if (value === null) return [];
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
  apply(items: readonly TagItem[], write: WriteField, writePicture?: WritePicture): Buffer[] {
    const fresh = EDITABLE_FIELDS.flatMap((field) => {
      const values = this.valuesOf(field) ?? [];
      const replaced = items.filter(({ name }) => this.fieldReplacing(name) === field);
      const total = numberFormOf(field) === 'position' ? totalIn(replaced) : '';
      const texts = values.map((value) => value + total);
      return texts.length > 0 ? write(TRACK_FIELDS[field].tags, texts, field) : [];
    });
    const kept = items.filter(
      ({ name }) => !this.fieldReplacing(name) && (this.cover === undefined || !PICTURE_ITEM.test(name)),
    );
    const cover = this.cover && writePicture ? [writePicture(this.cover)] : [];
    return [...fresh, ...kept.map(({ bytes }) => bytes), ...cover];
  }
}

function totalIn(items: readonly TagItem[]): string {
  const totals = items.flatMap(
    ({ text = '' }) => /(?:\/|of) *(\d{1,5})\b/.exec(text.slice(0, 32))?.[1] ?? [],
  );
  return totals.length > 0 ? `/${totals[0]}` : '';
}
