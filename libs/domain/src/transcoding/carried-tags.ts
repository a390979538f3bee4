import type { FileTags } from '../tracks/file-facts';
import { EDITABLE_FIELDS, setField, TEXT_FIELDS } from '../tracks/metadata';
import type { Metadata } from '../tracks/metadata';

/** What a copy's tags are to say. A field that is absent or null is blank. */
export type WantedTags = Partial<Metadata>;

/** The changes that bring a file's tags to `wanted`. What is right stays, with its full date or its total. */
export function differingTags(wanted: WantedTags, held: FileTags): Partial<Metadata> {
  const changes: Partial<Metadata> = {};
  for (const field of EDITABLE_FIELDS) {
    if ((wanted[field] || null) !== (held[field] || null)) setField(changes, field, wanted[field] || null);
  }
  return changes;
}

/** As `differingTags`, but with every text, since ffmpeg joins lists and files comments where players do not look. */
export function restatedTags(wanted: WantedTags, held: FileTags): Partial<Metadata> {
  const changes = differingTags(wanted, held);
  for (const field of TEXT_FIELDS) changes[field] = wanted[field] ?? null;
  return changes;
}
