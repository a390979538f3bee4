import type { EventEnvelope } from '../envelope';
import { fieldsOf, METADATA_FIELDS, setField } from './metadata';
import type { FieldValue, Metadata } from './metadata';
import { isEdited, valueOf } from './track';
import type { TrackState } from './track';
import { evolveTrack } from './track-events';
import type { TrackEvent } from './track-events';
import type { MetadataField } from './track-fields';

export interface TrackUndo {
  events: TrackEvent[];
  /** Fields that changed again after the batch, and are left as they are. */
  kept: MetadataField[];
}

interface FieldChange {
  before: FieldValue;
  after: FieldValue;
}

/** Gives back the values that a batch replaced, by an edit or by reading a retagged file. */
export function decideUndo(
  history: readonly (TrackEvent & EventEnvelope)[],
  batch: string,
  force: boolean,
): TrackUndo {
  const { track, changed } = replay(history, batch);
  if (!track || track.forgotten) return { events: [], kept: [] };

  const changes: Partial<Metadata> = {};
  const previous: Partial<Metadata> = {};
  const kept: MetadataField[] = [];
  for (const [field, { before, after }] of changed) {
    const current = valueOf(track, field);
    if (current === before) continue;
    if (current !== after && !force) {
      kept.push(field);
      continue;
    }
    setField(changes, field, before);
    setField(previous, field, current);
  }
  if (fieldsOf(changes).length === 0) return { events: [], kept };

  const unedited: TrackState = { ...track, edits: {} };
  const released = fieldsOf(changes).filter(
    (field) => isEdited(track, field) && valueOf(unedited, field) === changes[field],
  );
  return { events: [{ type: 'MetadataEdited', data: { changes, previous, released, undoes: batch } }], kept };
}

function replay(
  history: readonly (TrackEvent & EventEnvelope)[],
  batch: string,
): { track: TrackState | undefined; changed: Map<MetadataField, FieldChange> } {
  const changed = new Map<MetadataField, FieldChange>();
  let track: TrackState | undefined;
  for (const event of history) {
    const next = evolveTrack(track, event);
    if (event.type === 'TrackAdded') changed.clear();
    if (track && event.batch === batch) {
      for (const field of undoableFields(event, track)) {
        const [before, after] = [valueOf(track, field), valueOf(next, field)];
        if (before !== after) changed.set(field, { before, ...changed.get(field), after });
      }
    }
    track = next;
  }
  return { track, changed };
}

function undoableFields(event: TrackEvent, track: TrackState): readonly MetadataField[] {
  if (event.type === 'MetadataEdited') return fieldsOf(event.data.changes);
  const retagged = event.type === 'TrackFileChanged' && track.content !== null;
  return retagged ? METADATA_FIELDS.filter((field) => field !== 'durationMs') : [];
}
