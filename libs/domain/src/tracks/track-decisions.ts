import { sameData } from '../collections';
import { guessFromPath, untagged } from './guess';
import { fieldsOf, setField, type Metadata } from './metadata';
import { isRenamed, SORTED_NAMES } from './outdated-tags';
import { keepRepairs, tagsAsRead } from './misread-tags';
import { valueOf, type FileContent, type FilePlace, type TrackState } from './track';
import type { TrackEvent } from './track-events';
import type { MetadataField } from './track-fields';

/** A person's edit. Values that the track already has make no event. */
export function decideEdit(track: TrackState, wanted: Partial<Metadata>): TrackEvent[] {
  const changes: Partial<Metadata> = {};
  const previous: Partial<Metadata> = {};
  for (const field of fieldsOf(wanted)) {
    const [before, after] = [valueOf(track, field), wanted[field] ?? null];
    if (before === after) continue;
    setField(changes, field, after);
    setField(previous, field, before);
  }
  // A sort name that a person gave goes with its name, as one from the file does.
  for (const [field, name] of SORTED_NAMES) {
    const given = track.edits[field];
    if (!given || field in wanted || !isRenamed(changes[name], previous[name] ?? undefined)) continue;
    setField(changes, field, null);
    setField(previous, field, given);
  }
  return fieldsOf(changes).length > 0 ? [{ type: 'MetadataEdited', data: { changes, previous } }] : [];
}

/**
 * A track that is known only from the Sheet. All its values are kept as edits, even those that match
 * a guess, so that they beat the tags when the file is first read.
 */
export function decideUnreadTrack(place: FilePlace, values: Partial<Metadata>): TrackEvent[] {
  const guesses = guessFromPath(place.path, {});
  const changes: Partial<Metadata> = {};
  const previous: Partial<Metadata> = {};
  for (const field of fieldsOf(values).filter((given) => values[given] !== null)) {
    setField(changes, field, values[field] ?? null);
    setField(previous, field, guesses[field] ?? null);
  }
  const added: TrackEvent = { type: 'TrackAdded', data: { place, content: null, guesses } };
  return fieldsOf(changes).length > 0
    ? [added, { type: 'MetadataEdited', data: { changes, previous } }]
    : [added];
}

/** A scan saw the track's file at `place`. `read` is absent when the file did not need reading. */
export function decideSighting(
  track: TrackState | undefined,
  place: FilePlace,
  read?: FileContent,
): TrackEvent[] {
  const content = track && read ? contentAfterMove(track, place, keepRepairs(track.content, read)) : read;
  const tags = (content ?? track?.content)?.tags ?? {};
  const guesses = track?.imported ? untagged(track.guesses, tags) : guessFromPath(place.path, tags);
  if (!track) return content ? [{ type: 'TrackAdded', data: { place, content, guesses } }] : [];

  const events: TrackEvent[] = [];
  if (!sameData(track.place, place)) {
    events.push({ type: 'TrackMoved', data: { from: track.place, to: place, guesses } });
  }
  if (content && !sameData(track.content, content)) {
    events.push({
      type: 'TrackFileChanged',
      data: { content, guesses, superseded: supersededEdits(track, content) },
    });
  }
  if (track.status === 'missing') events.push({ type: 'TrackReturned', data: { path: place.path } });
  return events;
}

/** Another file continues the track. Its tags are no newer word than the edits, so they replace none but a length. */
export function decideSuccession(track: TrackState, place: FilePlace, read?: FileContent): TrackEvent[] {
  const { durationMs } = track.edits;
  return decideSighting({ ...track, edits: durationMs === undefined ? {} : { durationMs } }, place, read);
}

/** A disk and Drive give one file different fingerprints, so there its size and length tell that it is the same. */
export function contentAfterMove(track: TrackState, place: FilePlace, content: FileContent): FileContent {
  const before = track.content;
  if (!before) return content;
  const changesKind = (track.place.driveId === undefined) !== (place.driveId === undefined);
  const isSameAudio = changesKind
    ? before.size === content.size && before.tags.durationMs === content.tags.durationMs
    : before.fingerprint === content.fingerprint;
  const firstFingerprint = before.firstFingerprint ?? before.fingerprint;
  return isSameAudio && firstFingerprint !== content.fingerprint ? { ...content, firstFingerprint } : content;
}

export function decideAbsence(track: TrackState): TrackEvent[] {
  if (track.status === 'missing') return [];
  return [
    { type: 'TrackWentMissing', data: { path: track.place.path, ...(track.mergedInto && { merged: true }) } },
  ];
}

/** The edits that a changed tag replaces. A first reading or a removed tag replaces none. */
export function supersededEdits({ edits, content: before }: TrackState, after: FileContent): MetadataField[] {
  if (!before) return [];
  const [old, fresh] = [tagsAsRead(before), tagsAsRead(after)];
  return fieldsOf(edits).filter(
    (field) =>
      fresh[field] !== undefined && fresh[field] !== old[field] && after.tags[field] !== before.tags[field],
  );
}
