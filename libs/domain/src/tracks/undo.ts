import type { Reversal, StreamPast } from '../envelope';
import { decideKeywords } from './keywords';
import { fieldsOf, METADATA_FIELDS, setField, type FieldValue, type Metadata } from './metadata';
import { asRepaired } from './misread-tags';
import { isEdited, valueOf, type TrackState } from './track';
import { evolveTrack, type TrackEvent } from './track-events';
import type { MetadataField } from './track-fields';

export type TrackPast = StreamPast<TrackState, TrackEvent>;
export type TrackReversal = Reversal<TrackEvent, MetadataField>;

interface FieldChange {
  before: FieldValue;
  after: FieldValue;
}

/** Gives back the values that a batch replaced, by an edit or by reading a retagged file. */
export function undoFields(
  { current: track, history }: TrackPast,
  batch: string,
  force: boolean,
): TrackReversal {
  const changes: Partial<Metadata> = {};
  const previous: Partial<Metadata> = {};
  const kept: MetadataField[] = [];
  for (const [field, { before: replaced, after }] of changesIn(history, batch)) {
    const before = asRepaired(track, field, replaced);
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

/** Marks the undoing of one track's share of a batch, after which the batch as a whole still stands. */
export function asPartialUndo<Event extends TrackEvent>(event: Event): Event {
  return 'undoes' in event.data ? { ...event, data: { ...event.data, isPartial: true } } : event;
}

/** Takes away the keywords that a batch added, and gives back those that it removed. */
export function undoKeywords({ current, history }: TrackPast, batch: string): TrackReversal {
  const [add, remove] = [new Set<string>(), new Set<string>()];
  for (const event of history) {
    if (event.type !== 'KeywordsChanged' || event.batch !== batch) continue;
    for (const keyword of event.data.removed) if (!remove.delete(keyword)) add.add(keyword);
    for (const keyword of event.data.added) if (!add.delete(keyword)) remove.add(keyword);
  }
  return { events: decideKeywords(current, { add: [...add], remove: [...remove] }), kept: [] };
}

function changesIn(history: TrackPast['history'], batch: string): Map<MetadataField, FieldChange> {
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
  return changed;
}

function undoableFields(event: TrackEvent, track: TrackState): readonly MetadataField[] {
  if (event.type === 'MetadataEdited') return fieldsOf(event.data.changes);
  const retagged = event.type === 'TrackFileChanged' && track.content !== null;
  return retagged ? METADATA_FIELDS.filter((field) => field !== 'durationMs') : [];
}

/** Takes back a merge or a split of albums, unless another has followed it. */
export function undoAlbumChoice(
  { current, history }: TrackPast,
  batch: string,
  force: boolean,
): TrackReversal {
  const made = history.find((event) => event.type === 'AlbumChosen' && event.batch === batch);
  const choice = current.albumChoice ?? null;
  if (made?.type !== 'AlbumChosen' || choice === made.data.previous) return { events: [], kept: [] };
  if (choice !== made.data.choice && !force) return { events: [], kept: ['album'] };
  const data = { ...made.data, choice: made.data.previous, previous: choice, undoes: batch };
  return { events: [{ type: 'AlbumChosen', data }], kept: [] };
}
