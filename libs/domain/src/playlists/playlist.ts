import type { EventEnvelope } from '../envelope';
import { invalid } from '../errors';
import type { Selection } from '../query/query';
import { cleanText } from '../text';

/** One place in a playlist. Its id stays the same while other entries come, go and move. */
export interface PlaylistEntry {
  id: number;
  trackId: string;
}

/** A playlist without its entries. */
export interface PlaylistHead {
  id: string;
  /** The version of the playlist's stream. */
  version: number;
  ownerId: string;
  name: string;
  shared: boolean;
  /** Whoever it is shared with may change its tracks. */
  collaborative?: boolean;
  comment?: string | null;
  /** Where it was imported from, such as its file. */
  key: string | null;
  /** Null for a static playlist. */
  selection: Selection | null;
  deleted: boolean;
  nextEntryId: number;
  createdAt: string;
  changedAt: string;
}

export interface PlaylistState extends PlaylistHead {
  entries: PlaylistEntry[];
}

/** In `before`, null is the end of the playlist. */
export type PlaylistChange =
  | { type: 'PlaylistCreated'; data: { name: string; key: string | null } }
  | { type: 'PlaylistRenamed'; data: { name: string } }
  | { type: 'PlaylistSharingChanged'; data: { shared: boolean } }
  | { type: 'PlaylistCollaborationChanged'; data: { collaborative: boolean } }
  | { type: 'PlaylistCommentChanged'; data: { comment: string | null } }
  | { type: 'PlaylistSelectionChanged'; data: { selection: Selection | null } }
  | { type: 'PlaylistEntriesAdded'; data: { entries: PlaylistEntry[]; before: number | null } }
  | { type: 'PlaylistEntriesRemoved'; data: { entryIds: number[] } }
  | { type: 'PlaylistEntriesMoved'; data: { entryIds: number[]; before: number | null } }
  | { type: 'PlaylistEntriesReplaced'; data: { entries: PlaylistEntry[] } }
  /** These entries keep their places and name other tracks, as after a merge. */
  | { type: 'PlaylistEntriesRepointed'; data: { entries: PlaylistEntry[] } }
  | { type: 'PlaylistDeleted'; data: object }
  | { type: 'PlaylistRestored'; data: object };

/** Each event says whom it concerns, so that it can be kept from others without looking anything up. */
export type PlaylistEvent = PlaylistChange & { data: { ownerId: string; shared: boolean } };

const STREAM_PREFIX = 'playlist:';

export function playlistStream(playlistId: string): string {
  return STREAM_PREFIX + playlistId;
}

export function playlistIdOf(event: PlaylistEvent & EventEnvelope): string {
  return event.stream.slice(STREAM_PREFIX.length);
}

export function isPlaylistEvent(event: EventEnvelope): event is PlaylistEvent & EventEnvelope {
  return event.stream.startsWith(STREAM_PREFIX);
}

export function addressPlaylistChanges(
  { ownerId, shared }: Pick<PlaylistHead, 'ownerId' | 'shared'>,
  changes: readonly PlaylistChange[],
): PlaylistEvent[] {
  return changes.map((change) => {
    if (change.type === 'PlaylistSharingChanged') shared = change.data.shared;
    return { type: change.type, data: { ...change.data, ownerId, shared } } as PlaylistEvent;
  });
}

export function evolvePlaylist(
  playlist: PlaylistState | undefined,
  event: PlaylistEvent & EventEnvelope,
): PlaylistState {
  const stamp = { version: event.version, changedAt: event.at };
  if (event.type === 'PlaylistCreated') {
    const { ownerId, name, shared, key } = event.data;
    const empty = { selection: null, deleted: false, nextEntryId: 1, entries: [] };
    return { id: playlistIdOf(event), ownerId, name, shared, key, ...empty, createdAt: event.at, ...stamp };
  }
  if (!playlist) throw new Error(`Event ${event.position} is about a playlist that was never created.`);
  const next = { ...playlist, ...stamp };
  switch (event.type) {
    case 'PlaylistRenamed':
      return { ...next, name: event.data.name };
    case 'PlaylistSharingChanged':
      return { ...next, shared: event.data.shared };
    case 'PlaylistCollaborationChanged':
      return { ...next, collaborative: event.data.collaborative };
    case 'PlaylistCommentChanged':
      return { ...next, comment: event.data.comment };
    case 'PlaylistSelectionChanged':
      return { ...next, selection: event.data.selection };
    case 'PlaylistEntriesAdded':
      return withEntries(next, insertEntries(next.entries, event.data.entries, event.data.before));
    case 'PlaylistEntriesRemoved':
      return withEntries(next, withoutEntries(next.entries, event.data.entryIds));
    case 'PlaylistEntriesMoved':
      return withEntries(next, moveEntries(next.entries, event.data.entryIds, event.data.before));
    case 'PlaylistEntriesReplaced':
      return withEntries(next, event.data.entries);
    case 'PlaylistEntriesRepointed': {
      const byId = new Map(event.data.entries.map((entry) => [entry.id, entry]));
      return { ...next, entries: next.entries.map((entry) => byId.get(entry.id) ?? entry) };
    }
    case 'PlaylistDeleted':
      return { ...next, deleted: true };
    case 'PlaylistRestored':
      return { ...next, deleted: false };
  }
}

export function moveEntries(
  entries: readonly PlaylistEntry[],
  entryIds: readonly number[],
  before: number | null,
): PlaylistEntry[] {
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  const moved = entryIds.flatMap((id) => byId.get(id) ?? []);
  return insertEntries(withoutEntries(entries, entryIds), moved, before);
}

function insertEntries(
  entries: readonly PlaylistEntry[],
  added: readonly PlaylistEntry[],
  before: number | null,
): PlaylistEntry[] {
  const index = entries.findIndex((entry) => entry.id === before);
  return index < 0 ? [...entries, ...added] : [...entries.slice(0, index), ...added, ...entries.slice(index)];
}

function withoutEntries(entries: readonly PlaylistEntry[], entryIds: readonly number[]): PlaylistEntry[] {
  const unwanted = new Set(entryIds);
  return entries.filter((entry) => !unwanted.has(entry.id));
}

function withEntries(playlist: PlaylistState, entries: PlaylistEntry[]): PlaylistState {
  const nextEntryId = entries.reduce((next, entry) => Math.max(next, entry.id + 1), playlist.nextEntryId);
  return { ...playlist, entries, nextEntryId };
}

/** Whether members other than its owner may add, remove and move its tracks. */
export function isCollaborative({ shared, collaborative, selection, deleted }: PlaylistHead): boolean {
  return shared && collaborative === true && !selection && !deleted;
}

export const MAX_PLAYLIST_NAME_LENGTH = 255;
const MAX_COMMENT_LENGTH = 2000;

export function parsePlaylistComment(text: string | null): string | null {
  if (text === null || text.length <= MAX_COMMENT_LENGTH) return cleanText(text ?? '');
  throw invalid(`A playlist's comment has at most ${MAX_COMMENT_LENGTH} characters. Shorten it.`);
}

export function parsePlaylistName(text: string): string {
  const name = oneLine(text);
  if (name !== null && name.length <= MAX_PLAYLIST_NAME_LENGTH) return name;
  throw invalid(`A playlist's name has 1 to ${MAX_PLAYLIST_NAME_LENGTH} characters. Choose another name.`);
}

/** A usable name from whatever an imported file says. */
export function importedPlaylistName(text: string): string {
  return oneLine(text.trim().slice(0, MAX_PLAYLIST_NAME_LENGTH)) ?? 'Untitled';
}

/** The name itself if it is free, else the first free one of `Name (2)`, `Name (3)` and so on. */
export function freePlaylistName(name: string, taken: readonly string[]): string {
  const names = new Set(taken);
  let candidate = name;
  for (let number = 2; names.has(candidate); number++) candidate = `${name} (${number})`;
  return candidate;
}

function oneLine(text: string): string | null {
  return cleanText(text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' '));
}
