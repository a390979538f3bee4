import { groupBy, unique } from '../collections';
import type { EventEnvelope } from '../envelope';
import { fold } from '../text';
import { fieldsOf, METADATA_FIELDS, setField, type Metadata } from '../tracks/metadata';
import { isEdited, valueOf, type TrackFile, type TrackState } from '../tracks/track';
import { contentAfterMove } from '../tracks/track-decisions';
import type { CopiesChange, TrackEvent } from '../tracks/track-events';
import type { MetadataField } from '../tracks/track-fields';

/** A track with its own events and those of its copies, which tell when each of its values was given. */
export interface MergingTrack {
  track: TrackState;
  history: readonly (TrackEvent & EventEnvelope)[];
}

export function fileOf({ place, content, guesses, status, trashed }: TrackState): TrackFile {
  return { place, content, guesses, status, trashed };
}

/** What the kept track gains. `donor` is the copy whose file it takes. */
export function decideMerge(
  kept: MergingTrack,
  others: readonly MergingTrack[],
  donor: TrackState | undefined,
): CopiesChange {
  const { track } = kept;
  const fresh = others.filter((other) => other.track.mergedInto === undefined);
  const all = [kept, ...fresh];
  const edits: Partial<Metadata> = {};
  // A length belongs to its file.
  for (const field of METADATA_FIELDS.filter((one) => one !== 'durationMs')) {
    const [newest] = all
      .filter((one) => isEdited(one.track, field))
      .sort((a, b) => editedAt(b, field) - editedAt(a, field));
    const value = newest?.track.edits[field];
    if (value !== undefined && value !== track.edits[field]) setField(edits, field, value);
  }
  // Names that an import gave are worth more than those guessed from a path.
  const file = donor && {
    ...fileOf(donor),
    content: donor.content && contentAfterMove(track, donor.place, donor.content),
    ...(track.imported && { guesses: track.guesses }),
  };
  return {
    trackIds: unique(others.flatMap((other) => [other.track.id, ...(other.track.copies ?? [])])),
    edits,
    released: [],
    keywords: distinctKeywords(all.flatMap((one) => one.track.keywords ?? [])),
    addedAt: all.map((one) => one.track.addedAt).sort()[0] ?? track.addedAt,
    ...(donor && file && { handover: { trackId: donor.id, file } }),
  };
}

/** Takes back what a merge gave the kept track, which was `before` until then. What was changed since stays. */
export function decideSeparation(
  current: TrackState,
  before: TrackState,
  merge: CopiesChange,
): { change: CopiesChange; kept: MetadataField[] } {
  const given = fieldsOf(merge.edits);
  const untouched = given.filter((field) => current.edits[field] === merge.edits[field]);
  const edits: Partial<Metadata> = {};
  for (const field of untouched) if (isEdited(before, field)) setField(edits, field, valueOf(before, field));
  const gained = merge.keywords.filter((keyword) => !before.keywords?.includes(keyword));
  const change = {
    trackIds: merge.trackIds.filter((id) => !before.copies?.includes(id)),
    edits,
    released: untouched.filter((field) => !isEdited(before, field)),
    keywords: (current.keywords ?? []).filter((keyword) => !gained.includes(keyword)),
    addedAt: current.addedAt === merge.addedAt ? before.addedAt : current.addedAt,
  };
  return { change, kept: given.filter((field) => !untouched.includes(field)) };
}

function editedAt({ track, history }: MergingTrack, field: MetadataField): number {
  const edit = history.findLast(
    (event) => event.type === 'MetadataEdited' && event.data.changes[field] === track.edits[field],
  );
  return edit?.position ?? 0;
}

function distinctKeywords(keywords: readonly string[]): string[] {
  return [...groupBy(keywords, fold).values()].flatMap(([first]) => first ?? []);
}
