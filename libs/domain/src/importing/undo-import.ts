import { sameData } from '../collections';
import type { Reversal, StreamPast } from '../envelope';
import type { TrackState } from '../tracks/track';
import { evolveTrack, type TrackEvent } from '../tracks/track-events';

/** `track` stands for an entry that an import added, and that has come into use. */
export type ImportedField = 'addedAt' | 'track';

/** Gives back the date and the names that an import replaced. */
export function undoImportedFacts(
  { current, history }: StreamPast<TrackState, TrackEvent>,
  batch: string,
  force: boolean,
): Reversal<TrackEvent, ImportedField> {
  const stateAfter = (count: number): TrackState | undefined =>
    history.slice(0, count).reduce<TrackState | undefined>(evolveTrack, undefined);
  const before = stateAfter(history.findIndex((event) => event.batch === batch));
  const after = stateAfter(history.findLastIndex((event) => event.batch === batch) + 1);
  const undo: Reversal<TrackEvent, ImportedField> = { events: [], kept: [] };
  if (!before || !after) return undo;

  if (before.addedAt !== after.addedAt && before.addedAt !== current.addedAt) {
    if (force || current.addedAt === after.addedAt)
      undo.events.push({ type: 'TrackBackdated', data: { addedAt: before.addedAt, undoes: batch } });
    else undo.kept.push('addedAt');
  }
  // What a scan or another import has said since is newer than both.
  if (!hasSameImport(before, after) && hasSameImport(after, current)) {
    const data = { file: before.imported, guesses: before.guesses, undoes: batch };
    undo.events.push({ type: 'TrackImported', data });
  }
  return undo;
}

function hasSameImport(one: TrackState, other: TrackState): boolean {
  return sameData(one.imported ?? null, other.imported ?? null) && sameData(one.guesses, other.guesses);
}
