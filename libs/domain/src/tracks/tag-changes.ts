import type { FileTags } from './file-facts';
import { guessFromPath } from './guess';
import { EDITABLE_FIELDS, fieldsOf, PLAIN_FIELDS, setField, TEXT_FIELDS, type Metadata } from './metadata';
import { isEdited, metadataOf, valueOf, type FileContent, type TrackState } from './track';
import { decideEdit } from './track-decisions';
import type { TrackEvent } from './track-events';

/** The edits that the track's file does not have yet. Null asks for a tag to be removed. */
export function unwrittenEdits({ edits, content }: TrackState): Partial<Metadata> {
  const changes: Partial<Metadata> = {};
  for (const field of EDITABLE_FIELDS) {
    const edit = edits[field];
    if (edit !== undefined && edit !== (content?.tags[field] ?? null)) setField(changes, field, edit);
  }
  return changes;
}

/**
 * The file now holds `written`. Unlike a retag that a scan finds, this is no newer word on any field,
 * so an edit or an undo that came while the file was being written stands.
 */
export function decideTagsWritten(
  track: TrackState,
  written: Partial<Metadata>,
  content: FileContent,
): TrackEvent[] {
  const guesses = guessFromPath(track.place.path, content.tags);
  const shown: Partial<Metadata> = {};
  for (const field of fieldsOf(written)) setField(shown, field, valueOf(track, field));
  // A cleared field stays an edit, or a guess would fill it.
  const superseded = fieldsOf(written).filter(
    (field) => written[field] !== null && track.edits[field] === written[field],
  );
  return [
    { type: 'TrackFileChanged', data: { content, guesses, superseded } },
    ...decideEdit({ ...track, content, guesses }, shown),
  ];
}

/** What a copy's tags are to say. A field that is absent or null is blank. */
export type WantedTags = Partial<Metadata>;

/** A track that was read before a field existed has it blank, so the file's value stays unless it was cleared. */
export function wantedTagsOf(track: TrackState, held: FileTags): WantedTags {
  const wanted = metadataOf(track);
  for (const field of PLAIN_FIELDS)
    if (!isEdited(track, field)) setField(wanted, field, wanted[field] ?? held[field] ?? null);
  return wanted;
}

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
