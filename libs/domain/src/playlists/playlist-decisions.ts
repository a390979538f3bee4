import { groupBy, sameData, unique } from '../collections';
import { conflict, invalid, notFound, tooLarge } from '../errors';
import type { Selection } from '../query/query';
import { moveEntries, parsePlaylistComment } from './playlist';
import type { PlaylistChange, PlaylistEntry, PlaylistState } from './playlist';

export const MAX_PLAYLIST_ENTRIES = 100_000;

/** A static playlist's tracks, or a smart one's rule. */
export type PlaylistContent = { trackIds: readonly string[] } | { selection: Selection };

type Contents = Pick<PlaylistState, 'selection' | 'entries' | 'nextEntryId'>;

export const EMPTY_PLAYLIST: Contents = { selection: null, entries: [], nextEntryId: 1 };

/** Tracks that stay in the playlist keep their entries' ids. */
export function decidePlaylistContent(playlist: Contents, content: PlaylistContent): PlaylistChange[] {
  const selection = 'selection' in content ? content.selection : null;
  const trackIds = 'trackIds' in content ? content.trackIds : [];
  checkPlaylistSize(trackIds.length);
  const reusable = groupBy(playlist.entries.toReversed(), (entry) => entry.trackId);
  let nextId = playlist.nextEntryId;
  const entries = trackIds.map((trackId) => reusable.get(trackId)?.pop() ?? { id: nextId++, trackId });

  const changes: PlaylistChange[] = [];
  if (!sameData(selection, playlist.selection)) {
    changes.push({ type: 'PlaylistSelectionChanged', data: { selection } });
  }
  if (!sameEntries(entries, playlist.entries)) {
    changes.push({ type: 'PlaylistEntriesReplaced', data: { entries } });
  }
  return changes;
}

/** Letting others edit a playlist shares it, and making it private ends that, so sharing it again does not. */
export function decideSharing(
  playlist: Pick<PlaylistState, 'shared' | 'collaborative' | 'selection'>,
  wanted: { shared?: boolean; collaborative?: boolean },
): PlaylistChange[] {
  if (wanted.collaborative && playlist.selection)
    throw invalid("Only a smart playlist's owner can change its rules. Make a static one to edit together.");
  if (wanted.collaborative && wanted.shared === false)
    throw invalid('A private playlist cannot be edited by others. Share it.');
  const wasCollaborative = playlist.collaborative ?? false;
  const shared = wanted.collaborative || (wanted.shared ?? playlist.shared);
  const collaborative = shared && (wanted.collaborative ?? wasCollaborative);
  const changes: PlaylistChange[] = [];
  if (shared !== playlist.shared) changes.push({ type: 'PlaylistSharingChanged', data: { shared } });
  if (collaborative !== wasCollaborative)
    changes.push({ type: 'PlaylistCollaborationChanged', data: { collaborative } });
  return changes;
}

/** Undefined leaves it as it is. */
export function decideComment(
  playlist: Pick<PlaylistState, 'comment'>,
  given: string | null | undefined,
): PlaylistChange[] {
  const comment = given === undefined ? playlist.comment : parsePlaylistComment(given);
  return comment === undefined || comment === (playlist.comment ?? null)
    ? []
    : [{ type: 'PlaylistCommentChanged', data: { comment } }];
}

export function decideAddEntries(
  playlist: PlaylistState,
  trackIds: readonly string[],
  before: number | null,
): PlaylistChange[] {
  checkEntries(playlist, before === null ? [] : [before]);
  checkPlaylistSize(playlist.entries.length + trackIds.length);
  const entries = trackIds.map((trackId, index) => ({ id: playlist.nextEntryId + index, trackId }));
  return entries.length > 0 ? [{ type: 'PlaylistEntriesAdded', data: { entries, before } }] : [];
}

/** An entry that is gone already is no fault: two devices may remove the same one. */
export function decideRemoveEntries(playlist: PlaylistState, wanted: readonly number[]): PlaylistChange[] {
  const unwanted = new Set(wanted);
  const entryIds = playlist.entries.map((entry) => entry.id).filter((id) => unwanted.has(id));
  return entryIds.length > 0 ? [{ type: 'PlaylistEntriesRemoved', data: { entryIds } }] : [];
}

export function decideMoveEntries(
  playlist: PlaylistState,
  wanted: readonly number[],
  target: number | null,
): PlaylistChange[] {
  checkEntries(playlist, target === null ? wanted : [...wanted, target]);
  const moving = new Set(wanted);
  const index = playlist.entries.findIndex((entry) => entry.id === target);
  const rest = index < 0 ? [] : playlist.entries.slice(index);
  const [entryIds, before] = [unique(wanted), rest.find((entry) => !moving.has(entry.id))?.id ?? null];
  return sameEntries(moveEntries(playlist.entries, entryIds, before), playlist.entries)
    ? []
    : [{ type: 'PlaylistEntriesMoved', data: { entryIds, before } }];
}

export function sameEntries(left: readonly PlaylistEntry[], right: readonly PlaylistEntry[]): boolean {
  return left.length === right.length && left.every((entry, index) => entry.id === right[index]?.id);
}

export function requireStaticPlaylist({ name, selection }: PlaylistState): void {
  if (!selection) return;
  throw invalid(
    `"${name}" is a smart playlist, whose tracks follow from its query. Change the query instead.`,
  );
}

function checkEntries({ name, entries }: PlaylistState, entryIds: readonly number[]): void {
  const known = new Set(entries.map((entry) => entry.id));
  const gone = entryIds.find((id) => !known.has(id));
  if (gone === undefined) return;
  throw conflict(
    `"${name}" has no entry ${gone}; it may have been removed meanwhile. Load the playlist again.`,
  );
}

export function checkPlaylistSize(entries: number): void {
  if (entries <= MAX_PLAYLIST_ENTRIES) return;
  throw tooLarge(
    `A playlist holds at most ${MAX_PLAYLIST_ENTRIES} entries. Split it, or make a smart playlist.`,
  );
}

/** One entry by its id or by its position from 1, or every entry of a track. */
export type EntryAddress = { entryId: number } | { position: number } | { trackId: string };

/** Where entries go: before another one (null is the end), or so that the first has this position. */
export type EntryTarget = { before: number | null } | { position: number };

export function entryIdsAt({ name, entries }: PlaylistState, addresses: readonly EntryAddress[]): number[] {
  return addresses.flatMap((address) => {
    if ('entryId' in address) return address.entryId;
    const found =
      'position' in address
        ? entries.filter((_, index) => index + 1 === address.position)
        : entries.filter((entry) => entry.trackId === address.trackId);
    if (found.length > 0) return found.map((entry) => entry.id);
    const what =
      'position' in address ? `position ${address.position}` : `track ${JSON.stringify(address.trackId)}`;
    throw notFound(`"${name}" has no ${what}.`, '"ledgerline playlist show NAME --all" lists it.');
  });
}

/** A position past the end is the end. */
export function entryIdAfter(
  playlist: PlaylistState,
  target: EntryTarget,
  moving: readonly number[],
): number | null {
  if ('before' in target) return target.before;
  const leaving = new Set(moving);
  return playlist.entries.filter((entry) => !leaving.has(entry.id))[target.position - 1]?.id ?? null;
}
