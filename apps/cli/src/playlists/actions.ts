import { LedgerlineError, parseSelection, readSelection } from '@ledgerline/domain';
import type { EntryAddress } from '@ledgerline/domain';
import {
  addToPlaylist,
  createPlaylist,
  deletePlaylist,
  editPlaylist,
  listPlaylists,
  moveInPlaylist,
  playlistIdNamed,
  removeFromPlaylist,
  selectTrackIds,
} from '@ledgerline/library';
import type { PlaylistEdit, PlaylistOutcome } from '@ledgerline/library';
import type { Store } from '@ledgerline/store';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { undoHint } from '../history/undo-hint';
import { count } from '../terminal/output';
import { table } from '../terminal/table';
import { clockTime } from '../tracks/template';

export interface RuleFlags {
  query?: string;
  selection?: string;
}

export interface AddFlags {
  query?: string;
  at?: number;
}

export function list(command: Command): Promise<void> {
  return withLibrary(command, 'listener', async ({ library, userId, answer }) => {
    await answer(await listPlaylists(library.store, userId), (all) =>
      table(
        ['ID', 'NAME', 'OWNER', 'SHARED', 'TRACKS', 'TIME', 'QUERY'],
        all.map(({ id, name, owner, shared, trackCount, durationMs, query }) => [
          id,
          name,
          owner,
          shared ? 'yes' : 'no',
          trackCount,
          clockTime(durationMs),
          query === '' ? '(every song)' : query,
        ]),
      ),
    );
  });
}

export function create(
  command: Command,
  name: string,
  ids: readonly string[],
  flags: RuleFlags & { shared?: boolean },
): Promise<void> {
  return withLibrary(command, 'listener', async ({ library, userId, answer }) => {
    const wanted = {
      name,
      shared: flags.shared,
      trackIds: ids.length > 0 ? ids : undefined,
      ...ruleOf(flags),
    };
    await answer(await createPlaylist(library.store, userId, wanted), describe);
  });
}

export function edit(command: Command, name: string, wanted: PlaylistEdit): Promise<void> {
  return change(command, name, (store, userId, id) => editPlaylist(store, userId, id, wanted));
}

export function changeRule(command: Command, name: string, flags: RuleFlags): Promise<void> {
  return edit(command, name, ruleOf(flags));
}

export function add(
  command: Command,
  name: string,
  ids: readonly string[],
  { query, at }: AddFlags,
): Promise<void> {
  return change(command, name, async (store, userId, id) => {
    const matches = query === undefined ? [] : await selectTrackIds(store, parseSelection(query), userId);
    return addToPlaylist(
      store,
      userId,
      id,
      [...ids, ...matches],
      at === undefined ? undefined : { position: at },
    );
  });
}

export function remove(command: Command, name: string, entries: readonly string[]): Promise<void> {
  return change(command, name, (store, userId, id) =>
    removeFromPlaylist(store, userId, id, entries.map(addressOf)),
  );
}

export function move(command: Command, name: string, entry: string, position: number): Promise<void> {
  return change(command, name, (store, userId, id) =>
    moveInPlaylist(store, userId, id, [addressOf(entry)], { position }),
  );
}

export function discard(command: Command, name: string): Promise<void> {
  return withLibrary(command, 'listener', async ({ library: { store }, userId, answer }) => {
    const outcome = await deletePlaylist(store, userId, await playlistIdNamed(store, userId, name));
    await answer(outcome, ({ batch }) => [`Deleted. ${undoHint(batch)}`]);
  });
}

function change(
  command: Command,
  name: string,
  work: (store: Store, userId: string, playlistId: string) => Promise<PlaylistOutcome>,
): Promise<void> {
  return withLibrary(command, 'listener', async ({ library: { store }, userId, answer }) => {
    await answer(await work(store, userId, await playlistIdNamed(store, userId, name)), describe);
  });
}

function describe({ name, kind, shared, trackCount, batch }: PlaylistOutcome): string[] {
  return [
    `${name}: ${kind}, ${shared ? 'shared' : 'private'}, ${count(trackCount, 'track')}.`,
    undoHint(batch),
  ];
}

/** Track ids are far longer than any position. */
function addressOf(text: string): EntryAddress {
  return /^\d{1,9}$/.test(text) ? { position: Number(text) } : { trackId: text };
}

function ruleOf({ query, selection }: RuleFlags): PlaylistEdit {
  return selection === undefined ? { query } : { selection: readSelection(parseJson(selection)) };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new LedgerlineError('invalid', 'The selection is not valid JSON. Check its quotes and brackets.');
  }
}
