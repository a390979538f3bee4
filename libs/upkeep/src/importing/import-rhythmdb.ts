import {
  checkRhythmdbVersion,
  conflict,
  decideDownload,
  decideImportedSong,
  decideImportedUse,
  derivedId,
  isAwaitingFile,
  mapFolders,
  mergeUses,
  readRhythmdbEntry,
  TRACKS_PER_COMMIT,
} from '@ledgerline/domain';
import type { FilePlace, ImportedUse, RhythmdbEntry, Source } from '@ledgerline/domain';
import { changeTracks, importListening, locationOf } from '@ledgerline/library';
import { readXml } from '@ledgerline/media';
import { noteUnmatched, Places, putEpisodes, putFeeds, putStations, SongIndex } from '@ledgerline/sources';
import type { ImportJob } from '@ledgerline/sources';
import { loadSources, type Transaction } from '@ledgerline/store';
import { dropPlaceholders, SongMatcher } from './match-songs';

type Entry = RhythmdbEntry & { line: number };
/** `key` is a song's track id, and for the others their kind and address. */
type Keyed = Exclude<Entry, { kind: 'skipped' }> & { key: string };
type Song = Extract<Keyed, { kind: 'song' }> & { place: FilePlace };
type Remote = Exclude<Keyed, { kind: 'song' }>;

const PUTS = [
  ['station', putStations],
  ['feed', putFeeds],
  ['episode', putEpisodes],
] as const;

/** Reads the file twice: to check it and match its songs, and then to record it. The caller holds the scan lease. */
export async function importRhythmdb(job: ImportJob, signal: AbortSignal): Promise<void> {
  const { keys, successors } = await matchEntries(job);
  const sources = await loadSources(job.store);
  const places = await Places.of(sources);
  let songs: Song[] = [];
  let remotes: Remote[] = [];
  const commit = async (): Promise<void> => {
    signal.throwIfAborted();
    await job.store.write(async (tx) => {
      await putSongs(tx, job, songs, sources);
      await putRemotes(tx, job, remotes);
    });
    [songs, remotes] = [[], []];
  };
  for await (const entry of mergedEntries(job, keys)) {
    if (entry.kind === 'song') {
      const [place] = await places.candidates(mapFolders(entry.file.location, job.maps));
      songs.push({ ...entry, place });
    } else remotes.push(entry);
    if (songs.length + remotes.length >= TRACKS_PER_COMMIT) await commit();
  }
  await commit();
  await dropPlaceholders(job, successors);
}

async function* readEntries({ read, encoding }: ImportJob): AsyncGenerator<Entry> {
  const elements = readXml(read(), {
    encoding,
    choose: (path) => path[1] === 'entry',
    onOpen: (path, { version }) => checkRhythmdbVersion(path.length === 1 ? version : undefined),
  });
  for await (const element of elements) {
    const entry = readRhythmdbEntry(element);
    if (entry) yield { ...entry, line: element.line };
  }
}

/** Gives a key for each entry that is not skipped, in the file's order. */
async function matchEntries(job: ImportJob): Promise<{ keys: string[]; successors: Map<string, string> }> {
  const matcher = new SongMatcher(await SongIndex.load(job.store, null, { withLikeness: true }), job.maps);
  const keys: (string | null)[] = [];
  for await (const entry of readEntries(job)) {
    if (entry.kind === 'skipped') continue;
    if (entry.kind === 'song') await matcher.add(entry);
    keys.push(entry.kind === 'song' ? null : derivedId(entry.kind, entry.input.feedUrl, entry.input.url));
  }
  const trackIds = matcher.settle().values();
  return { keys: keys.map((key) => key ?? trackIds.next().value ?? ''), successors: matcher.successors() };
}

/** An entry that comes again is held back until its last appearance. */
async function* mergedEntries(job: ImportJob, keys: readonly string[]): AsyncGenerator<Keyed> {
  const lastPositions = new Map(keys.map((key, position) => [key, position]));
  const held = new Map<string, Keyed>();
  let position = 0;
  for await (const entry of readEntries(job)) {
    if (entry.kind === 'skipped') {
      noteUnmatched(job.summary, entry);
      continue;
    }
    const key = keys[position];
    if (!key) throw conflict('The file grew while it was read. Import it again.');
    const earlier = held.get(key);
    const merged = earlier ? { ...earlier, use: mergeUses(earlier.use, entry.use) } : { ...entry, key };
    if (lastPositions.get(key) === position++) {
      held.delete(key);
      yield merged;
    } else held.set(key, merged);
  }
}

async function putSongs(
  tx: Transaction,
  job: ImportJob,
  songs: readonly Song[],
  sources: readonly Source[],
): Promise<void> {
  const { summary } = job;
  const byId = new Map(songs.map((song) => [song.key, song]));
  const locationAt = ({ sourceId, path }: FilePlace): string =>
    locationOf(
      sources.find(({ id }) => id === sourceId),
      path,
    );
  const now = new Date().toISOString();
  await changeTracks(tx, job.origin, [...byId.keys()], (track, id) => {
    const song = byId.get(id) as Song;
    const current = track && locationAt(track.place);
    // A folder that has become a source since the last import is the same place by another name.
    const place = track && current === locationAt(song.place) ? track.place : song.place;
    const events = [
      ...decideImportedSong(track, song, place, current),
      ...decideImportedUse(track ?? { addedAt: now }, song.use),
    ];
    summary[!track ? 'added' : events.length > 0 ? 'updated' : 'unchanged']++;
    if (!track || isAwaitingFile(track)) summary.missing++;
    return events;
  });
  await putListening(tx, job, new Map(songs.map(({ key, use }) => [key, use])));
}

async function putRemotes(tx: Transaction, job: ImportJob, remotes: readonly Remote[]): Promise<void> {
  const { origin, summary } = job;
  for (const [kind, put] of PUTS) {
    const entries = remotes.filter((entry) => entry.kind === kind);
    if (entries.length === 0) continue;
    const { ids, added, updated } = await put(
      tx,
      origin,
      entries.map(({ input }) => input),
    );
    const uses = new Map<string, ImportedUse>();
    const downloads = new Map<string, string>();
    entries.forEach(({ line, input, use, download }, index) => {
      const id = ids[index];
      if (id && download) downloads.set(id, download);
      if (id) uses.set(id, use);
      else noteUnmatched(summary, { line, text: input.url, reason: `the ${kind} has no usable web address` });
    });
    await changeTracks(tx, origin, [...uses.keys()], (track, id) =>
      track
        ? [
            ...decideImportedUse(track, uses.get(id) as ImportedUse),
            ...decideDownload(track, downloads.get(id)),
          ]
        : [],
    );
    await putListening(tx, job, uses);
    summary.added += added;
    summary.updated += updated;
    summary.unchanged += uses.size - added - updated;
  }
}

async function putListening(
  tx: Transaction,
  job: ImportJob,
  uses: ReadonlyMap<string, ImportedUse>,
): Promise<void> {
  const items = [...uses].map(([trackId, use]) => ({ ...use, trackId }));
  job.summary.listening += await importListening(tx, job.origin, job.userId, items);
}
