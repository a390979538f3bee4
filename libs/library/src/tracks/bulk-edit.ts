import {
  actorOf,
  chunks,
  decideEdit,
  fieldsOf,
  invalid,
  LedgerlineError,
  messageOf,
  newBatch,
  parseEdit,
  parseSelection,
  selectsEverything,
  unavailable,
  unique,
  valueOf,
} from '@ledgerline/domain';
import type { Metadata, Source, TrackEvent, TrackState } from '@ledgerline/domain';
import { loadSources, loadTracks, type Database } from '@ledgerline/store';
import { forEditors } from '../use-case';
import { changeTracks } from './change-tracks';
import { requireTracks, selectTrackIds } from './find-tracks';
import { locationOf } from './track-view';

export interface BulkEditRequest {
  /** Give one of `query`, `ids` and `everything`. */
  query?: string;
  ids?: readonly string[];
  everything?: boolean;
  includeMissing?: boolean;
  fields: Readonly<Record<string, unknown>>;
  dryRun?: boolean;
  /** The most tracks to list. The counts cover all. */
  limit?: number;
}

export interface EditedTrack extends TrackSummary {
  previous: Partial<Metadata>;
  changes: Partial<Metadata>;
}

export interface BulkEditOutcome {
  dryRun: boolean;
  matched: number;
  changed: number;
  /** What `undo` takes; null when nothing was changed. */
  batch: string | null;
  tracks: EditedTrack[];
}

/** Small enough that other writers never wait long. All steps share one batch. */
const TRACKS_PER_STEP = 250;

export const bulkEdit = forEditors(
  async ({ store }, caller, request: BulkEditRequest): Promise<BulkEditOutcome> => {
    const { dryRun = false, limit = Infinity } = request;
    const wanted = parseEdit(request.fields);
    if (fieldsOf(wanted).length === 0) throw invalid('No field was given. Name at least one to set.');
    // Chosen before the first edit, which may change what the query matches.
    const ids = await chooseTracks(store, caller.id, request);
    const sources = await loadSources(store);
    const origin = newBatch(actorOf(caller));
    const outcome: BulkEditOutcome = { dryRun, matched: ids.length, changed: 0, batch: null, tracks: [] };

    for (const some of chunks(ids, TRACKS_PER_STEP)) {
      const edited: EditedTrack[] = [];
      const decide = (track: TrackState | undefined): TrackEvent[] => {
        const events = track ? decideEdit(track, wanted) : [];
        for (const { type, data } of events) {
          if (track && type === 'MetadataEdited') edited.push({ ...summariseTrack(track, sources), ...data });
        }
        return events;
      };
      if (dryRun) {
        const tracks = await loadTracks(store, some);
        for (const id of some) decide(tracks.get(id));
      } else {
        await store
          .write((tx) => changeTracks(tx, origin, some, decide))
          .catch((error: unknown) => {
            throw outcome.batch === null ? error : cutShort(outcome, error);
          });
        if (edited.length > 0) outcome.batch = origin.batch;
      }
      outcome.changed += edited.length;
      outcome.tracks.push(...edited.slice(0, limit - outcome.tracks.length));
    }
    return outcome;
  },
);

async function chooseTracks(db: Database, userId: string, request: BulkEditRequest): Promise<string[]> {
  const { query = '', ids = [], everything = false, includeMissing } = request;
  const selection = parseSelection(query);
  const ways = [!selectsEverything(selection), ids.length > 0, everything].filter(Boolean).length;
  if (ways !== 1) {
    throw invalid(
      `${ways === 0 ? 'No tracks were chosen' : 'Tracks were chosen in more than one way'}. Give a query, or ids, or ask for everything.`,
      'Add --everything for that.',
    );
  }
  if (ids.length > 0) return unique(await requireTracks(db, ids, userId));
  return selectTrackIds(db, selection, userId, { includeMissing });
}

function cutShort({ changed, batch }: BulkEditOutcome, cause: unknown): LedgerlineError {
  return unavailable(
    `The edit stopped after ${changed} tracks: ${messageOf(cause)} Repeat it, or undo it.`,
    `"ledgerline undo ${batch}" takes it back.`,
  );
}

/** Enough for a person to know a track by. */
export interface TrackSummary {
  id: string;
  title: string | null;
  artist: string | null;
  location: string;
}

export function summariseTrack(track: TrackState, sources: readonly Source[]): TrackSummary {
  const { sourceId, path } = track.place;
  const source = sources.find(({ id }) => id === sourceId);
  return {
    id: track.id,
    title: valueOf(track, 'title'),
    artist: valueOf(track, 'artist'),
    location: locationOf(source, path),
  };
}
