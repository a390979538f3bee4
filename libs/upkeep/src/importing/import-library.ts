import { conflict, labelOfSong, mapFolders, mergeUses, TRACKS_PER_COMMIT } from '@ledgerline/domain';
import type { PlaylistContent } from '@ledgerline/domain';
import { importPlaylist, type WantedPlaylist } from '@ledgerline/library';
import { addNote, noteUnmatched, Places, type ImportJob } from '@ledgerline/sources';
import { loadSources, withParts } from '@ledgerline/store';
import type { ImportedLibrary } from './imported-library';
import { dropPlaceholders } from './placeholders';
import { EntryRecorder, type KeyedEntry } from './record-entries';
import { settleSongs, type Settlement } from './settle-songs';

/** Reads a library twice: to check it and match its songs, and then to record it. */
export async function importLibrary(
  job: ImportJob,
  library: ImportedLibrary,
  signal?: AbortSignal,
): Promise<void> {
  const settlement = await settleSongs(job, library);
  const sources = await loadSources(job.store);
  const places = await Places.of(sources);
  const recorder = new EntryRecorder(job, library, sources);
  const keysByRef = new Map<number, string>();
  const waiting: KeyedEntry[] = [];
  const commit = async (): Promise<void> => {
    signal?.throwIfAborted();
    await job.write((tx) => recorder.record(tx, waiting.splice(0)));
  };
  for await (const entry of mergedEntries(job, library, settlement, keysByRef)) {
    if (entry.kind === 'song' && library.keepsUnmatched)
      [entry.place] = await places.candidates(mapFolders(entry.file.location, job.maps));
    if (waiting.push(entry) >= TRACKS_PER_COMMIT) await commit();
  }
  await commit();
  await dropPlaceholders(job, settlement.successors);

  const trackIdOf = (ref: number): string | undefined => recorder.trackIdOf(keysByRef.get(ref));
  for (const list of library.playlists?.() ?? []) {
    const content =
      'refs' in list
        ? { trackIds: list.refs.flatMap((ref) => trackIdOf(ref) ?? []) }
        : { selection: list.selection };
    await recordPlaylist(job, list, content);
  }
}

export async function recordPlaylist(
  { store, write, origin, userId, summary }: ImportJob,
  {
    name,
    key,
    ownerId = userId,
    shared,
  }: Pick<WantedPlaylist, 'name' | 'shared'> & { key: string; ownerId?: string },
  content: PlaylistContent,
): Promise<void> {
  const put = await write((tx) => importPlaylist(tx, origin, { ownerId, name, key, shared, ...content }));
  const tracks = 'trackIds' in content ? (await withParts(store, content.trackIds)).length : null;
  summary.playlists.push({ ...put, tracks });
}

/** Notes what is left out. An entry that comes again is held back until its last appearance. */
async function* mergedEntries(
  { summary }: ImportJob,
  library: ImportedLibrary,
  { keys, reasons }: Settlement,
  keysByRef: Map<number, string>,
): AsyncGenerator<KeyedEntry> {
  const lastPositions = new Map<string | null, number>();
  keys.forEach((key, position) => lastPositions.set(key, position));
  const held = new Map<string, KeyedEntry>();
  let position = -1;
  for await (const entry of library.entries()) {
    if (entry.kind === 'skipped') {
      noteUnmatched(summary, entry);
      continue;
    }
    const [key, reason] = [keys[++position], reasons.get(position)];
    if (key === undefined) throw conflict('The file grew while it was read. Import it again.');
    if (entry.kind === 'song' && reason !== undefined) {
      const note = { line: entry.line, text: labelOfSong(entry), reason };
      if (key === null) noteUnmatched(summary, note);
      else addNote(summary.awaited, note);
    } else if (entry.kind === 'song') summary.matched++;
    if (key === null) continue;

    if (entry.ref !== undefined) keysByRef.set(entry.ref, key);
    const merged = mergeEntries(held.get(key), { ...entry, key }, library);
    if (lastPositions.get(key) === position) {
      held.delete(key);
      yield merged;
    } else held.set(key, structuredClone(merged));
  }
}

function mergeEntries(
  earlier: KeyedEntry | undefined,
  later: KeyedEntry,
  { mayRepeatSongs }: ImportedLibrary,
): KeyedEntry {
  if (!earlier) return later;
  const use = mergeUses(earlier.use, later.use);
  // A table that lists a song twice, as for two playlists, repeats its count.
  if (mayRepeatSongs) use.playCount = Math.max(earlier.use.playCount, later.use.playCount);
  if (earlier.kind !== 'song' || later.kind !== 'song') return { ...earlier, use };
  return { ...earlier, use, marks: [...(earlier.marks ?? []), ...(later.marks ?? [])] };
}
