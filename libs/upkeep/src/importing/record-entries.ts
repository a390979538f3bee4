import {
  artistIdOn,
  cleanText,
  decideDownload,
  decideImportedNames,
  decideImportedSong,
  decideImportedUse,
  groupBy,
  isAwaitingFile,
  listeningId,
} from '@ledgerline/domain';
import type {
  FilePlace,
  ImportedListening,
  RemoteEntry,
  SongEntry,
  Source,
  TrackEvent,
  TrackState,
} from '@ledgerline/domain';
import { changeTracks, importListening, locationOf } from '@ledgerline/library';
import { noteUnmatched, putEpisodes, putFeeds, putStations } from '@ledgerline/sources';
import type { ImportJob, PutOutcome } from '@ledgerline/sources';
import {
  loadAllPlays,
  loadFoundTracks,
  partIdsOf,
  playableIdsByAddress,
  type Transaction,
} from '@ledgerline/store';
import type { ImportedLibrary } from './imported-library';

interface Keyed {
  /** A song's track id, and for the others a digest of their kind and address. */
  key: string;
  line: number | null;
}
/** `place` is where its file is expected, if it may become a missing track. */
type Song = SongEntry & Keyed & { place?: FilePlace };
type Remote = RemoteEntry & Keyed;
export type KeyedEntry = Song | Remote;

const PUTS = { station: putStations, feed: putFeeds, episode: putEpisodes };

/** Turns a library's matched entries into events, a few at a time. */
export class EntryRecorder {
  /** By key. Null for one that was left out. */
  private readonly remoteIds = new Map<string, string | null>();
  /** Each user's albums and artists that have had their mark. The first song to bring one counts. */
  private readonly marked = new Set<string>();

  constructor(
    private readonly job: ImportJob,
    private readonly library: ImportedLibrary,
    private readonly sources: readonly Source[],
  ) {}

  async record(tx: Transaction, entries: readonly KeyedEntry[]): Promise<void> {
    const songs = entries.filter((entry) => entry.kind === 'song');
    await this.putSongs(tx, songs);
    await this.putMarks(tx, songs);
    const remotes = entries.filter((entry) => entry.kind !== 'song');
    // A feed comes before its episodes.
    for (const kind of ['station', 'feed', 'episode', 'address'] as const) {
      const some = remotes.filter((entry) => entry.kind === kind);
      if (some.length > 0) await this.putRemotes(tx, kind, some);
    }
  }

  trackIdOf(key: string | undefined): string | undefined {
    return key !== undefined && this.remoteIds.has(key) ? (this.remoteIds.get(key) ?? undefined) : key;
  }

  private async putSongs(tx: Transaction, songs: readonly Song[]): Promise<void> {
    const { origin, summary } = this.job;
    const byId = new Map(songs.map((song) => [song.key, song]));
    await changeTracks(tx, origin, [...byId.keys()], (track, id) => {
      const events = this.job.mayEdit ? this.decideSong(track, byId.get(id) as Song) : [];
      summary[events.length === 0 ? 'unchanged' : track ? 'updated' : 'added']++;
      if (!track || isAwaitingFile(track)) summary.missing++;
      return events;
    });
    // The date and the keywords of a file that a CUE sheet divides show on its tracks.
    const partsOf = await partIdsOf(tx, this.job.mayEdit ? [...byId.keys()] : []);
    await changeTracks(tx, origin, [...partsOf.values()].flat(), (part) => {
      const whole = byId.get(part?.place.imageId ?? '');
      return part && whole ? decideImportedUse(part, whole.use) : [];
    });
    await this.putListening(
      tx,
      this.job.userId,
      songs.map(({ key, use }) => ({ ...use, trackId: key })),
    );
  }

  private decideSong(track: TrackState | undefined, song: Song): TrackEvent[] {
    const expected = song.place ?? track?.place;
    if (!expected) return [];
    const use = decideImportedUse(track ?? { addedAt: new Date().toISOString() }, song.use);
    const current = track && this.locationAt(track.place);
    if (song.place) {
      // A folder that has become a source since the last import is the same place by another name.
      const place = track && current === this.locationAt(expected) ? track.place : expected;
      return [...decideImportedSong(track, song, place, current), ...use];
    }
    return track && this.library.bringsNames ? [...decideImportedNames(track, song), ...use] : use;
  }

  private locationAt({ sourceId, path }: FilePlace): string {
    return locationOf(
      this.sources.find(({ id }) => id === sourceId),
      path,
    );
  }

  private async putMarks(tx: Transaction, songs: readonly Song[]): Promise<void> {
    const marks = songs.flatMap(({ key, marks: own = [] }) => own.map((mark) => ({ ...mark, key })));
    const found = await loadFoundTracks(
      tx,
      marks.flatMap(({ of, key }) => (of === 'song' ? [] : key)),
      null,
    );
    const byId = new Map(found.map((one) => [one.track.id, one]));
    for (const [userId, own] of groupBy(marks, (mark) => mark.userId ?? this.job.userId)) {
      const items = own.flatMap((mark): ImportedListening[] => {
        const { of, key } = mark;
        if (of === 'song') return [{ ...mark, trackId: key }];
        const song = byId.get(key);
        const trackId = song && (of === 'album' ? song.albumId : artistIdOn(song.track, of.artist));
        if (!trackId || this.marked.has(listeningId(userId, trackId))) return [];
        this.marked.add(listeningId(userId, trackId));
        return [{ trackId, rating: mark.rating, starredAt: mark.starredAt }];
      });
      await this.putListening(tx, userId, items);
    }
  }

  private async putRemotes(tx: Transaction, kind: Remote['kind'], entries: readonly Remote[]): Promise<void> {
    const { origin, summary, mayEdit, userId } = this.job;
    const inputs = entries.map(({ input }) => input);
    const isAdded = kind !== 'address' && mayEdit;
    const { ids, added, updated } = isAdded
      ? await PUTS[kind](tx, origin, inputs)
      : await findRemotes(tx, entries);
    const reason = isAdded
      ? `the ${kind} has no usable web address`
      : kind === 'address'
        ? 'the library has nothing at that address'
        : `only an editor can add a ${kind}`;
    const byId = new Map<string, Remote>();
    entries.forEach((entry, at) => {
      const id = ids[at] ?? null;
      this.remoteIds.set(entry.key, id);
      if (id) byId.set(id, entry);
      else noteUnmatched(summary, { line: entry.line, text: entry.input.url, reason });
    });
    await changeTracks(tx, origin, mayEdit ? [...byId.keys()] : [], (track, id) => {
      const { use, download } = byId.get(id) as Remote;
      return track ? [...decideImportedUse(track, use), ...decideDownload(track, download)] : [];
    });
    await this.putListening(
      tx,
      userId,
      [...byId].map(([trackId, { use }]) => ({ ...use, trackId })),
    );
    summary.added += added;
    summary.updated += updated;
    summary.unchanged += byId.size - added - updated;
  }

  private async putListening(
    tx: Transaction,
    userId: string,
    items: readonly ImportedListening[],
  ): Promise<void> {
    if (items.length === 0) return;
    const foreign = this.library.countsOwnPlays ? await withoutOwnPlays(tx, userId, items) : items;
    this.job.summary.listening += await importListening(tx, this.job.origin, userId, foreign);
  }
}

async function findRemotes(tx: Transaction, entries: readonly Remote[]): Promise<PutOutcome> {
  const urls = entries.map(({ input }) => cleanText(input.url) ?? '');
  const known = await playableIdsByAddress(tx, urls);
  return { ids: urls.map((url) => known.get(url) ?? null), added: 0, updated: 0 };
}

/** An export that comes back to its own library must not count that library's plays twice. */
async function withoutOwnPlays(
  tx: Transaction,
  userId: string,
  items: readonly ImportedListening[],
): Promise<ImportedListening[]> {
  const plays = await loadAllPlays(
    tx,
    items.map(({ trackId }) => trackId),
  );
  const own = groupBy(
    plays.filter((play) => play.userId === userId),
    ({ trackId }) => trackId,
  );
  return items.map((item) => {
    const counted = (own.get(item.trackId) ?? []).filter(
      ({ playedAt }) => playedAt <= (item.lastPlayedAt ?? ''),
    );
    return { ...item, playCount: (item.playCount ?? 0) - counted.length };
  });
}
