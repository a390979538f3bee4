import {
  actorOf,
  asPartialUndo,
  audienceOf,
  ChangedSince,
  chunks,
  cleanText,
  conflict,
  decideUndo,
  groupBy,
  hasRole,
  isCollaborative,
  isListeningEvent,
  isPlaylistEvent,
  isTrackEvent,
  LedgerlineError,
  LISTENING_EVENTS,
  newBatch,
  notFound,
  PLAYLIST_EVENTS,
  playlistIdOf,
  requireRole,
  subjectOfListening,
  TRACK_EVENTS,
  trackIdOf,
  unique,
} from '@ledgerline/domain';
import type {
  AllowedSources,
  ImportedField,
  ListeningEvent,
  ListeningField,
  MetadataField,
  Origin,
  PlaylistField,
  Recorded,
  UndoRequest,
} from '@ledgerline/domain';
import {
  allowedSourceIds,
  eventsOfStreams,
  keptIds,
  knownAlbumAndArtistIds,
  loadPlaylists,
  streamsOfBatch,
  trackStatuses,
} from '@ledgerline/store';
import type { Transaction } from '@ledgerline/store';
import { eventsInReach } from '../history/events-in-reach';
import { importsAmong, markAsImport } from '../history/imports';
import { changeListening } from '../listening/change-listening';
import { isMergeByHand, returnListening, undoMerge, type MergeEvent } from '../merging/undo-merge';
import { appendPlaylistChanges, ownPlaylists } from '../playlists/put-playlist';
import { changeTracks } from '../tracks/change-tracks';
import { forListeners } from '../use-case';
import { forgetAdded, recallForgotten } from './undo-import';

export interface UndoOutcome {
  /** The batch of the new events, which can be undone in turn. */
  batch: string;
  tracksChanged: number;
  playlistsChanged: number;
  /** Values that were changed again after the undone batch, and stay. */
  kept: { trackId: string; field: MetadataField | ListeningField | ImportedField }[];
  keptInPlaylists: { playlistId: string; field: PlaylistField }[];
}

/** One undo under way. */
interface Undoing extends UndoRequest, Pick<UndoOutcome, 'playlistsChanged' | 'kept' | 'keptInPlaylists'> {
  tx: Transaction;
  origin: Origin;
  changedTracks: Set<string>;
  /** It is an admin's own import, whose ratings and playlists may be other users'. */
  forEveryUser: boolean;
  /** Only some of the batch's tracks were chosen. */
  isPartial: boolean;
  /** Whose parts the batch has. Undefined is the household's. */
  owners: Set<string | undefined>;
}

const STREAMS_PER_STEP = 500;

/**
 * Reverses the part of a batch that is the user's own and, for an editor, the part that is the household's.
 * With `trackIds`, only what it did to those tracks.
 */
export const undoBatch = forListeners(
  (
    { store },
    caller,
    given: string,
    force: boolean = false,
    trackIds?: readonly string[],
  ): Promise<UndoOutcome> => {
    const [origin, batch] = [newBatch(actorOf(caller)), cleanText(given) ?? ''];
    return store.write(async (tx) => {
      const allowed = await allowedSourceIds(tx, caller.id);
      const tally = { changedTracks: new Set<string>(), playlistsChanged: 0, kept: [], keptInPlaylists: [] };
      const ownImport = (await importsAmong(tx, [batch])).find(({ actor }) => actor === origin.actor);
      const forEveryUser = ownImport !== undefined && hasRole(caller, 'admin');
      const allStreams = await streamsOfBatch(tx, batch);
      const chosen = trackIds ? await streamsOfTracks(tx, allowed, given, allStreams, trackIds) : allStreams;
      const isPartial = chosen.length < allStreams.length;
      const undoing: Undoing = {
        tx,
        origin,
        user: caller,
        batch,
        force,
        forEveryUser,
        isPartial,
        owners: new Set(),
        ...tally,
      };
      const undoesEntries = ownImport !== undefined && hasRole(caller, 'editor') && !isPartial;
      if (undoesEntries)
        for (const id of await recallForgotten(tx, origin, batch)) tally.changedTracks.add(id);
      const { owners } = undoing;
      const merges: MergeEvent[] = [];
      const transfers: Recorded<ListeningEvent>[] = [];
      for (const streams of chunks(chosen, STREAMS_PER_STEP)) {
        const all = await eventsOfStreams(tx, streams);
        const events = await eventsInReach(tx, caller.id, allowed, all);
        transfers.push(
          ...all
            .filter(isListeningEvent)
            .filter((event) => event.batch === batch && event.type === 'ListeningTransferred'),
        );
        for (const event of events) owners.add(audienceOf(event).ownerId);
        merges.push(...events.filter(isMergeByHand).filter((event) => event.batch === batch));
        for (const undoIn of [undoTracks, undoListening, undoPlaylists]) await undoIn(undoing, events);
      }
      if (!owners.has(caller.id)) {
        if (!owners.has(undefined)) throw noSuchBatch(given);
        requireRole(caller, 'editor');
      }

      await undoMerges(undoing, allowed, merges);
      await undoCarriedMarks(undoing, transfers);
      if (undoesEntries) await undoAdditions(undoing);
      const { changedTracks, playlistsChanged, kept, keptInPlaylists } = undoing;
      if (changedTracks.size + playlistsChanged === 0) {
        throw nothingUndone(batch, kept.length + keptInPlaylists.length > 0);
      }
      if (ownImport && !isPartial)
        await markAsImport(tx, origin, { name: ownImport.data.name, undoes: batch });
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

/** The stream of a track, and of someone's listening to it, ends in its id. */
async function streamsOfTracks(
  tx: Transaction,
  allowed: AllowedSources,
  batch: string,
  streams: readonly string[],
  given: readonly string[],
): Promise<string[]> {
  if (streams.length === 0) throw noSuchBatch(batch);
  const ids = unique(given.map((id) => cleanText(id) ?? ''));
  const byTrack = groupBy(streams, (stream) => stream.slice(stream.lastIndexOf(':') + 1));
  const inReach = await trackStatuses(tx, ids, allowed);
  const stranger = ids.find((id) => !inReach.has(id) || !byTrack.has(id));
  if (stranger === undefined) return ids.flatMap((id) => byTrack.get(id) ?? []);
  throw notFound(
    `Batch ${JSON.stringify(batch)} did not change a track ${JSON.stringify(stranger.slice(0, 100))}.`,
    '"ledgerline history TRACK_ID" shows the batch of each change.',
  );
}

async function undoAdditions({ tx, origin, batch, changedTracks, kept }: Undoing): Promise<void> {
  const outcome = await forgetAdded(tx, origin, batch);
  for (const id of outcome.forgotten) changedTracks.add(id);
  for (const trackId of outcome.kept) kept.push({ trackId, field: 'track' });
}

/** Null where another user's part is not the caller's to undo. Nobody forces it over that user's newer values. */
function requestFor({ user, batch, force, forEveryUser }: Undoing, ownerId: string): UndoRequest | null {
  if (ownerId === user.id) return { user, batch, force };
  return forEveryUser ? { user, batch, force: false } : null;
}

/** It reaches into every member's ratings and playlists, of which the outcome tells nothing. */
async function undoMerges(
  undoing: Undoing,
  allowed: AllowedSources,
  merges: readonly MergeEvent[],
): Promise<void> {
  if (merges.length > 0) requireRole(undoing.user, 'editor');
  for (const merge of merges.toReversed()) {
    const { trackIds, kept } = await undoMerge(undoing.tx, undoing.origin, allowed, merge, undoing);
    undoing.kept.push(...kept.map((field) => ({ trackId: trackIdOf(merge), field })));
    for (const id of trackIds) undoing.changedTracks.add(id);
  }
}

/** The stars and ratings that went along with a renamed artist go back with the name, whoever's they are. */
async function undoCarriedMarks(
  { tx, origin, batch, changedTracks }: Undoing,
  transfers: readonly Recorded<ListeningEvent>[],
): Promise<void> {
  if (changedTracks.size === 0) return;
  const ids = await knownAlbumAndArtistIds(
    tx,
    transfers.map((event) => subjectOfListening(event).trackId),
  );
  await returnListening(
    tx,
    origin,
    batch,
    transfers.map(({ stream }) => stream),
    [...ids],
  );
}

async function undoTracks(undoing: Undoing, all: readonly Recorded[]): Promise<void> {
  const { tx, origin } = undoing;
  const histories = groupBy(all.filter(isTrackEvent), trackIdOf);
  await changeTracks(tx, origin, [...histories.keys()], (track, trackId) => {
    if (!track) return [];
    const past = { current: track, history: histories.get(trackId) ?? [] };
    const { events, kept } = decideUndo(TRACK_EVENTS, past, undoing);
    undoing.kept.push(...kept.map((field) => ({ trackId, field })));
    if (events.length > 0) undoing.changedTracks.add(trackId);
    return undoing.isPartial ? events.map(asPartialUndo) : events;
  });
}

async function undoListening(undoing: Undoing, all: readonly Recorded[]): Promise<void> {
  const byUser = groupBy(all.filter(isListeningEvent), (event) => subjectOfListening(event).userId);
  for (const [userId, own] of byUser) {
    const request = requestFor(undoing, userId);
    if (!request) continue;
    const histories = groupBy(own, (event) => subjectOfListening(event).trackId);
    await changeListening(undoing.tx, undoing.origin, userId, [...histories.keys()], (state) => {
      const { trackId } = state;
      const past = { current: state, history: histories.get(trackId) ?? [] };
      const { events, kept } = decideUndo(LISTENING_EVENTS, past, request);
      undoing.kept.push(...kept.map((field) => ({ trackId, field })));
      if (events.length > 0) undoing.changedTracks.add(trackId);
      return events;
    });
  }
}

async function undoPlaylists(undoing: Undoing, all: readonly Recorded[]): Promise<void> {
  const { tx, origin } = undoing;
  for (const [playlistId, history] of groupBy(all.filter(isPlaylistEvent), playlistIdOf)) {
    const current = (await loadPlaylists(tx, [playlistId])).get(playlistId);
    const isOwnChange = history.some(({ batch, actor }) => batch === undoing.batch && actor === origin.actor);
    const isCollaborator = current && isCollaborative(current) && isOwnChange;
    const request = current && requestFor(undoing, isCollaborator ? undoing.user.id : current.ownerId);
    if (isCollaborator) undoing.owners.add(undoing.user.id);
    if (!current || !request) continue;
    const everListed = history.flatMap(({ data }) => ('entries' in data ? data.entries : []));
    const listedIds = unique(everListed.map((entry) => entry.trackId));
    const [known, keptAs] = [await trackStatuses(tx, listedIds), await keptIds(tx, listedIds)];
    const standsFor = new Map(listedIds.map((id, at) => [id, known.has(id) ? keptAs[at] : undefined]));
    const others = (await ownPlaylists(tx, current.ownerId)).filter((other) => other.id !== playlistId);
    const takenNames = others.map((other) => other.name);
    const past = { current, history, takenNames, trackFor: (id: string) => standsFor.get(id) };
    const { events, kept } = decideUndo(PLAYLIST_EVENTS, past, request);
    await appendPlaylistChanges(tx, origin, current, events);
    undoing.keptInPlaylists.push(...kept.map((field) => ({ playlistId, field })));
    if (events.length > 0) undoing.playlistsChanged++;
  }
}

/** Also the answer for a batch that is someone else's own, so that it gives nothing away. */
function noSuchBatch(batch: string): LedgerlineError {
  return notFound(
    `There is no batch ${JSON.stringify(batch)}.`,
    '"ledgerline history TRACK_ID" shows the batch of each change.',
  );
}

function nothingUndone(batch: string, changedSince: boolean): LedgerlineError {
  const nothing = `Nothing was undone of batch ${batch}`;
  const hint = 'Add --force for that.';
  return changedSince
    ? new ChangedSince(
        `${nothing}: its values were changed again since. Force the undo to overwrite the newer ones.`,
        hint,
      )
    : conflict(
        `${nothing}: it is undone already, or it only records what happened, such as files found or tracks played.`,
      );
}
