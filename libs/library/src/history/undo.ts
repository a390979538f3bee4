import {
  chunks,
  cleanText,
  decideUndo,
  groupBy,
  isTrackEvent,
  LedgerlineError,
  newBatch,
  trackIdOf,
} from '@ledgerline/domain';
import type { Actor, MetadataField } from '@ledgerline/domain';
import { eventsOfStreams, streamsOfBatch } from '@ledgerline/store';
import type { Store } from '@ledgerline/store';
import { changeTracks } from '../tracks/change-tracks';

export interface UndoOutcome {
  /** The batch of the new events, which can be undone in turn. */
  batch: string;
  tracksChanged: number;
  /** Values that were changed again after the undone batch, and stay. */
  kept: { trackId: string; field: MetadataField }[];
}

const TRACKS_PER_STEP = 500;

export function undoBatch(store: Store, actor: Actor, batch: string, force = false): Promise<UndoOutcome> {
  const origin = newBatch(actor);
  return store.write(async (tx) => {
    const streams = await streamsOfBatch(tx, cleanText(batch) ?? '');
    if (streams.length === 0) {
      throw new LedgerlineError(
        'not-found',
        `There is no batch ${JSON.stringify(batch)}. "ledgerline history" shows the batch of each change.`,
      );
    }
    const outcome: UndoOutcome = { batch: origin.batch, tracksChanged: 0, kept: [] };
    for (const some of chunks(streams, TRACKS_PER_STEP)) {
      const histories = groupBy((await eventsOfStreams(tx, some)).filter(isTrackEvent), trackIdOf);
      const appended = await changeTracks(tx, origin, [...histories.keys()], (_, trackId) => {
        const { events, kept } = decideUndo(histories.get(trackId) ?? [], batch.trim(), force);
        outcome.kept.push(...kept.map((field) => ({ trackId, field })));
        return events;
      });
      outcome.tracksChanged += appended.length;
    }
    if (outcome.tracksChanged === 0) throw nothingUndone(batch, outcome.kept.length > 0);
    return outcome;
  });
}

function nothingUndone(batch: string, changedSince: boolean): LedgerlineError {
  const reason = changedSince
    ? 'its values were changed again since. Force the undo (--force) to overwrite the newer ones'
    : 'it is undone already, or it only records which folders and files were found';
  return new LedgerlineError('conflict', `Nothing was undone of batch ${batch}: ${reason}.`);
}
