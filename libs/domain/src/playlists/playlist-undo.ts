import { sameData } from '../collections';
import type { Reversal, StreamPast } from '../envelope';
import { evolvePlaylist, freePlaylistName } from './playlist';
import type { PlaylistChange, PlaylistEntry, PlaylistEvent, PlaylistState } from './playlist';
import { decideComment, decideSharing, sameEntries } from './playlist-decisions';

/** `playlist` stands for whether it exists. */
export type PlaylistField = 'playlist' | 'name' | 'comment' | 'selection' | 'order';

type PlaylistReversal = Reversal<PlaylistChange, PlaylistField>;

interface PlaylistPast extends StreamPast<PlaylistState, PlaylistEvent> {
  /** The names of the owner's other playlists. */
  takenNames: readonly string[];
  /** The track that an id stands for today: another after a merge, and none once it is forgotten. */
  trackFor: (trackId: string) => string | undefined;
}

/** Reverses what a batch did to a playlist, and keeps what was done to it since. */
export function undoPlaylist(past: PlaylistPast, batch: string, force: boolean): PlaylistReversal {
  const { current, history, takenNames } = past;
  const before = stateAfter(
    past,
    history.findIndex((event) => event.batch === batch),
  );
  const after = stateAfter(past, history.findLastIndex((event) => event.batch === batch) + 1);
  const undo: PlaylistReversal = { events: [], kept: [] };
  if (!after) return undo;
  if (!before || before.deleted) return undoAppearance(current, after, force);
  if (current.deleted && !after.deleted) return { events: [], kept: ['playlist'] };

  const wanted = <Field extends 'name' | 'comment' | 'selection'>(field: Field): PlaylistState[Field] => {
    if (sameData(before[field], after[field]) || sameData(before[field], current[field]))
      return current[field];
    if (force || sameData(after[field], current[field])) return before[field];
    undo.kept.push(field);
    return current[field];
  };
  const wantedName = wanted('name');
  const name =
    wantedName === current.name && !current.deleted ? wantedName : freePlaylistName(wantedName, takenNames);
  const selection = wanted('selection');
  const shared = before.shared === after.shared ? current.shared : before.shared;
  const collaborative =
    (before.collaborative === after.collaborative ? current : before).collaborative ?? false;
  const reversed = reverseEntries(before.entries, after.entries, current.entries, force);
  const entries = selection ? [] : reversed.entries;
  if (reversed.orderKept) undo.kept.push('order');

  const { events } = undo;
  if (current.deleted) events.push({ type: 'PlaylistRestored', data: {} });
  if (name !== current.name) events.push({ type: 'PlaylistRenamed', data: { name } });
  events.push(
    ...decideSharing(current, { shared, collaborative: shared && collaborative && !current.selection }),
  );
  events.push(...decideComment(current, wanted('comment') ?? null));
  if (selection !== current.selection) events.push({ type: 'PlaylistSelectionChanged', data: { selection } });
  if (!sameEntries(entries, current.entries))
    events.push({ type: 'PlaylistEntriesReplaced', data: { entries } });
  return undo;
}

function stateAfter({ history, trackFor }: PlaylistPast, count: number): PlaylistState | undefined {
  const state = history.slice(0, count).reduce<PlaylistState | undefined>(evolvePlaylist, undefined);
  const entries = (state?.entries ?? []).flatMap(({ id, trackId: listed }) => {
    const trackId = trackFor(listed);
    return trackId === undefined ? [] : { id, trackId };
  });
  return state && { ...state, entries };
}

function undoAppearance(current: PlaylistState, after: PlaylistState, force: boolean): PlaylistReversal {
  if (current.deleted) return { events: [], kept: [] };
  const untouched =
    current.name === after.name &&
    sameData(current.selection, after.selection) &&
    sameEntries(current.entries, after.entries);
  return untouched || force
    ? { events: [{ type: 'PlaylistDeleted', data: {} }], kept: [] }
    : { events: [], kept: ['playlist'] };
}

/** Puts the entries of some tracks back where they stood `before`, and keeps what was done since. */
export function returnEntries(
  before: readonly PlaylistEntry[],
  current: readonly PlaylistEntry[],
  trackIds: ReadonlySet<string>,
): PlaylistEntry[] {
  const without = before.filter((entry) => !trackIds.has(entry.trackId));
  return reverseEntries(before, without, current, false).entries;
}

/** Drops what the batch added, restores the order that it changed, and puts back what it removed. */
function reverseEntries(
  before: readonly PlaylistEntry[],
  after: readonly PlaylistEntry[],
  current: readonly PlaylistEntry[],
  force: boolean,
): { entries: PlaylistEntry[]; orderKept: boolean } {
  const [wasBefore, wasAfter, isNow] = [holds(before), holds(after), holds(current)];
  const stayed = (entry: PlaylistEntry): boolean => wasBefore(entry) && wasAfter(entry) && isNow(entry);
  const [oldOrder, newOrder, order] = [before.filter(stayed), after.filter(stayed), current.filter(stayed)];
  const reordered = !sameEntries(oldOrder, newOrder) && !sameEntries(oldOrder, order);
  const orderKept = reordered && !force && !sameEntries(newOrder, order);
  const queue = (reordered && !orderKept ? oldOrder : order).toReversed();

  // Each removed entry returns behind the nearest one before it that has stayed.
  const returning = new Map<number | null, PlaylistEntry[]>([[null, []]]);
  let anchor: number | null = null;
  for (const entry of before) {
    if (stayed(entry)) returning.set((anchor = entry.id), []);
    else if (!wasAfter(entry) && !isNow(entry)) returning.get(anchor)?.push(entry);
  }
  const entries = current
    .filter((entry) => wasBefore(entry) || !wasAfter(entry))
    .map((entry) => (stayed(entry) ? (queue.pop() ?? entry) : entry))
    .flatMap((entry) => [entry, ...(returning.get(entry.id) ?? [])]);
  return { entries: [...(returning.get(null) ?? []), ...entries], orderKept };
}

function holds(entries: readonly PlaylistEntry[]): (entry: PlaylistEntry) => boolean {
  const ids = new Set(entries.map((entry) => entry.id));
  return (entry) => ids.has(entry.id);
}
