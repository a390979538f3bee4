import { guessFromPath } from '../tracks/guess';
import { EDITABLE_FIELDS, fieldsOf, setField } from '../tracks/metadata';
import type { Metadata } from '../tracks/metadata';
import { valueOf } from '../tracks/track';
import type { FileContent, TrackState } from '../tracks/track';
import { decideEdit } from '../tracks/track-decisions';
import type { TrackEvent } from '../tracks/track-events';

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
