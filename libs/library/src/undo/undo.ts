import {
  actorOf,
  chunks,
  cleanText,
  decideKeywordsUndo,
  decideListeningUndo,
  decidePlaylistUndo,
  decideUndo,
  groupBy,
  hasRole,
  isListeningEvent,
  isPlaylistEvent,
  isTrackEvent,
  LedgerlineError,
  newBatch,
  ownerOfEvent,
  playlistIdOf,
  requireRole,
  subjectOfListening,
  trackIdOf,
  unique,
} from '@ledgerline/domain';
import type { ListeningField, MetadataField, Origin, PlaylistField, Recorded } from '@ledgerline/domain';
import {
  allowedSourceIds,
  eventsOfStreams,
  loadPlaylists,
  streamsOfBatch,
  trackStatuses,
} from '@ledgerline/store';
import type { Transaction } from '@ledgerline/store';
import { eventsInReach } from '../history/events-in-reach';
import { changeListening } from '../listening/change-listening';
import { appendPlaylistChanges, ownPlaylists } from '../playlists/put-playlist';
import { changeTracks } from '../tracks/change-tracks';
import { useCase } from '../use-case';

export interface UndoOutcome {
  /** The batch of the new events, which can be undone in turn. */
  batch: string;
  tracksChanged: number;
  playlistsChanged: number;
  /** Values that were changed again after the undone batch, and stay. */
  kept: { trackId: string; field: MetadataField | ListeningField }[];
  keptInPlaylists: { playlistId: string; field: PlaylistField }[];
}

/** One undo under way. */
interface Undoing extends Pick<UndoOutcome, 'playlistsChanged' | 'kept' | 'keptInPlaylists'> {
  tx: Transaction;
  origin: Origin;
  userId: string;
  batch: string;
  force: boolean;
  changedTracks: Set<string>;
}

const STREAMS_PER_STEP = 500;

/** Reverses the part of a batch that is the user's own and, for an editor, the part that is the household's. */
export const undoBatch = useCase(
  'listener',
  ({ store }, caller, given: string, force: boolean = false): Promise<UndoOutcome> => {
    const [origin, batch] = [newBatch(actorOf(caller)), cleanText(given) ?? ''];
    return store.write(async (tx) => {
      const allowed = await allowedSourceIds(tx, caller.id);
      const tally = { changedTracks: new Set<string>(), playlistsChanged: 0, kept: [], keptInPlaylists: [] };
      const undoing: Undoing = { tx, origin, userId: caller.id, batch, force, ...tally };
      const owners = new Set<string | null>();
      for (const streams of chunks(await streamsOfBatch(tx, batch), STREAMS_PER_STEP)) {
        const events = await eventsInReach(tx, caller.id, allowed, await eventsOfStreams(tx, streams));
        const byOwner = groupBy(events, ownerOfEvent);
        for (const owner of byOwner.keys()) owners.add(owner);
        if (hasRole(caller, 'editor')) await undoTracks(undoing, byOwner.get(null) ?? []);
        await undoListening(undoing, byOwner.get(caller.id) ?? []);
        await undoPlaylists(undoing, byOwner.get(caller.id) ?? []);
      }
      if (!owners.has(caller.id)) {
        if (!owners.has(null)) throw noSuchBatch(given);
        requireRole(caller, 'editor');
      }

      const { changedTracks, playlistsChanged, kept, keptInPlaylists } = undoing;
      if (changedTracks.size + playlistsChanged === 0) {
        throw nothingUndone(batch, kept.length + keptInPlaylists.length > 0);
      }
      return {
        batch: origin.batch,
        tracksChanged: changedTracks.size,
        playlistsChanged,
        kept,
        keptInPlaylists,
      };
    });
  },
);

async function undoTracks(undoing: Undoing, all: readonly Recorded[]): Promise<void> {
  const { tx, origin, batch, force } = undoing;
  const histories = groupBy(all.filter(isTrackEvent), trackIdOf);
  await changeTracks(tx, origin, [...histories.keys()], (track, trackId) => {
    const history = histories.get(trackId) ?? [];
    const { events, kept } = decideUndo(history, batch, force);
    if (track) events.push(...decideKeywordsUndo(track, history, batch));
    undoing.kept.push(...kept.map((field) => ({ trackId, field })));
    if (events.length > 0) undoing.changedTracks.add(trackId);
    return events;
  });
}

async function undoListening(undoing: Undoing, own: readonly Recorded[]): Promise<void> {
  const { tx, origin, userId, batch, force } = undoing;
  const histories = groupBy(own.filter(isListeningEvent), (event) => subjectOfListening(event).trackId);
  await changeListening(tx, origin, userId, [...histories.keys()], (state) => {
    const { trackId } = state;
    const { events, kept } = decideListeningUndo(state, histories.get(trackId) ?? [], batch, force);
    undoing.kept.push(...kept.map((field) => ({ trackId, field })));
    if (events.length > 0) undoing.changedTracks.add(trackId);
    return events;
  });
}

async function undoPlaylists(undoing: Undoing, own: readonly Recorded[]): Promise<void> {
  const { tx, origin, userId, batch, force } = undoing;
  for (const [playlistId, history] of groupBy(own.filter(isPlaylistEvent), playlistIdOf)) {
    const current = (await loadPlaylists(tx, [playlistId])).get(playlistId);
    if (!current) continue;
    const everListed = history.flatMap(({ data }) => ('entries' in data ? data.entries : []));
    const known = await trackStatuses(tx, unique(everListed.map((entry) => entry.trackId)));
    const others = (await ownPlaylists(tx, userId)).filter((other) => other.id !== playlistId);
    const takenNames = others.map((other) => other.name);
    const facts = { current, history, takenNames, exists: (id: string) => known.has(id) };
    const { changes, kept } = decidePlaylistUndo(facts, batch, force);
    await appendPlaylistChanges(tx, origin, current, changes);
    undoing.keptInPlaylists.push(...kept.map((field) => ({ playlistId, field })));
    if (changes.length > 0) undoing.playlistsChanged++;
  }
}

/** Also the answer for a batch that is someone else's own, so that it gives nothing away. */
function noSuchBatch(batch: string): LedgerlineError {
  return new LedgerlineError(
    'not-found',
    `There is no batch ${JSON.stringify(batch)}. "ledgerline history TRACK_ID" shows the batch of each change.`,
  );
}

function nothingUndone(batch: string, changedSince: boolean): LedgerlineError {
  const reason = changedSince
    ? 'its values were changed again since. Force the undo (--force) to overwrite the newer ones'
    : 'it is undone already, or it only records what happened, such as files found or tracks played';
  return new LedgerlineError('conflict', `Nothing was undone of batch ${batch}: ${reason}.`);
}
