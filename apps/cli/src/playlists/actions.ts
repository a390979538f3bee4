import { invalid, readSelection, type Caller, type EntryAddress } from '@ledgerline/domain';
import {
  addToPlaylist,
  createPlaylist,
  deletePlaylist,
  editPlaylist,
  findPlaylistId,
  findTrackIds,
  listPlaylists,
  moveInPlaylist,
  removeFromPlaylist,
} from '@ledgerline/library';
import type { Library, PlaylistEdit, PlaylistOutcome } from '@ledgerline/library';
import type { Command } from 'commander';
import { action, withLibrary } from '../command-context';
import { count, undoHint } from '../terminal/output';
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

export const list = action(async ({ library, caller, answer }) => {
  await answer(await listPlaylists(library, caller), (all) =>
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

export const create = action(
  async (
    { library, caller, answer },
    name: string,
    ids: readonly string[],
    flags: RuleFlags & { shared?: boolean },
  ) => {
    const wanted = {
      name,
      shared: flags.shared,
      trackIds: ids.length > 0 ? ids : undefined,
      ...ruleOf(flags),
    };
    await answer(await createPlaylist(library, caller, wanted), describe);
  },
);

export function edit(command: Command, name: string, wanted: PlaylistEdit): Promise<void> {
  return change(command, name, (library, caller, id) => editPlaylist(library, caller, id, wanted));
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
  return change(command, name, async (library, caller, id) => {
    const matches = query === undefined ? [] : await findTrackIds(library, caller, query);
    return addToPlaylist(
      library,
      caller,
      id,
      [...ids, ...matches],
      at === undefined ? undefined : { position: at },
    );
  });
}

export function remove(command: Command, name: string, entries: readonly string[]): Promise<void> {
  return change(command, name, (library, caller, id) =>
    removeFromPlaylist(library, caller, id, entries.map(addressOf)),
  );
}

export function move(command: Command, name: string, entry: string, position: number): Promise<void> {
  return change(command, name, (library, caller, id) =>
    moveInPlaylist(library, caller, id, [addressOf(entry)], { position }),
  );
}

export const discard = action(async ({ library, caller, answer }, name: string) => {
  const outcome = await deletePlaylist(library, caller, await findPlaylistId(library, caller, name));
  await answer(outcome, ({ batch }) => [`Deleted. ${undoHint(batch)}`]);
});

function change(
  command: Command,
  name: string,
  work: (library: Library, caller: Caller, playlistId: string) => Promise<PlaylistOutcome>,
): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await work(library, caller, await findPlaylistId(library, caller, name)), describe);
  });
}

function describe({ name, kind, shared, collaborative, trackCount, batch }: PlaylistOutcome): string[] {
  const sharing = collaborative ? 'edited together' : shared ? 'shared' : 'private';
  return [`${name}: ${kind}, ${sharing}, ${count(trackCount, 'track')}.`, undoHint(batch)];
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
    throw invalid('The selection is not valid JSON. Check its quotes and brackets.');
  }
}
