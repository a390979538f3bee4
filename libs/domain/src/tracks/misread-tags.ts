import { sameData } from '../collections';
import type { FileTags } from './file-facts';
import { TEXT_FIELDS, type FieldValue, type TextField } from './metadata';
import { isShown, valueOf, type FileContent, type TrackState } from './track';
import type { MetadataField } from './track-fields';

// Tags in an old code page are first read as Western text. What that gave stays beside the repair.

/** A likelier reading of one field. */
export interface TextRepair {
  field: TextField;
  from: string;
  to: string;
  encoding: string;
}

export function tagsAsRead({ tags, misread }: FileContent): FileTags {
  return misread ? { ...tags, ...misread } : tags;
}

export function textsAsRead(content: FileContent): string[] {
  return Object.values(tagsAsRead(content))
    .flat()
    .filter((value) => typeof value === 'string');
}

/** `repair` gives the right text for a misread one. What is repaired already stays so. */
export function withRepairs(content: FileContent, repair: (text: string) => string | undefined): FileContent {
  const mend = (text: string): string => repair(text) ?? text;
  const mended = Object.entries(content.tags).flatMap(([name, value]): [string, unknown][] => {
    const right = typeof value === 'string' ? mend(value) : Array.isArray(value) ? value.map(mend) : value;
    return name in (content.misread ?? {}) || sameData(right, value) ? [] : [[name, right]];
  });
  return withMended(content, Object.fromEntries(mended));
}

/** A file that is read again by itself proves less than its folder did, so its earlier repairs hold. */
export function keepRepairs(
  before: FileContent | null,
  read: FileContent,
  rewritten: readonly string[] = [],
): FileContent {
  if (!before?.misread) return read;
  const [earlier, fresh]: [Record<string, unknown>, Record<string, unknown>] = [before.tags, read.tags];
  const kept = Object.entries(before.misread).filter(
    ([name, garbled]) => !rewritten.includes(name) && sameData(fresh[name], garbled),
  );
  return withMended(read, Object.fromEntries(kept.map(([name]) => [name, earlier[name]])));
}

/** The repair of a field's value, if that is the tag as it was misread. */
export function asRepaired({ content }: TrackState, field: MetadataField, value: FieldValue): FieldValue {
  return value === content?.misread?.[field] ? (content.tags[field] ?? value) : value;
}

function withMended(content: FileContent, mended: FileTags): FileContent {
  const garbled = Object.entries(content.tags).filter(([name]) => name in mended);
  if (garbled.length === 0) return content;
  return {
    ...content,
    tags: { ...content.tags, ...mended },
    misread: { ...content.misread, ...Object.fromEntries(garbled) },
  };
}

/** What could be proposed for the tags that are not repaired. */
export function proposedRepairs(
  { tags }: FileContent,
  readingOf: (text: string) => { text: string; encoding: string } | undefined,
): TextRepair[] {
  return TEXT_FIELDS.flatMap((field) => {
    const from = tags[field];
    const reading = from === undefined ? undefined : readingOf(from);
    return from !== undefined && reading ? { field, from, to: reading.text, encoding: reading.encoding } : [];
  });
}

/** Those of a track's proposed repairs whose text still shows. */
export function pendingRepairs<Repair extends Omit<TextRepair, 'encoding'>>(
  track: TrackState,
  repairs: readonly Repair[],
): Repair[] {
  return isShown(track) ? repairs.filter(({ field, from }) => valueOf(track, field) === from) : [];
}
