import {
  allowsTrack,
  comparedSong,
  guessFromPath,
  isAwaitingFile,
  isEvident,
  LedgerlineError,
  LostSongs,
  Outage,
  pairNewFiles,
  trackStream,
  unrivalled,
} from '@ledgerline/domain';
import type {
  ComparedSong,
  FileContent,
  ListedFile,
  Source,
  Succession,
  TrackState,
} from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import {
  eventsOfStreams,
  listAccounts,
  loadMissingSongs,
  loadSongsLike,
  loadTracks,
  readValue,
  trackStatuses,
  writeValue,
} from '@ledgerline/store';
import type { Database, Transaction } from '@ledgerline/store';
import type { Sighting, Survey } from '../driver/source-reader';
import { driverOf, filesOf } from '../drivers';
import { withoutSkipped } from './skipped-list';

/** Imported songs that never had a file here wait for one by rules of their own. */
export function lostSongsOf(tracks: Iterable<TrackState>): LostSongs {
  return new LostSongs(
    [...tracks].filter((track) => !track.mergedInto && !isAwaitingFile(track)).map(comparedSong),
  );
}

/** The present songs that share anything with the lost ones, but for those themselves. */
export async function songsLike(db: Database, lost: LostSongs): Promise<ComparedSong[]> {
  if (lost.songs.length === 0) return [];
  const tracks = lost.songs.map(({ track }) => track);
  const ids = new Set(tracks.map(({ id }) => id));
  return (await loadSongsLike(db, tracks))
    .filter(({ id, content }) => content && !ids.has(id))
    .map(comparedSong);
}

/** Finds, for the length of one scan, the files that continue songs whose own files are gone. */
export class Successors {
  private lost = new LostSongs([]);
  private readonly byChecksum = new Map<string, FileContent>();
  private readonly held = new Map<ComparedSong, Sighting>();
  /** Some file could not be compared, so the next scan must look again. */
  metErrors = false;

  constructor(
    private readonly library: Library,
    private readonly sources: readonly Source[],
    private readonly signal: AbortSignal,
  ) {}

  /** Learns which songs the new files of these surveys may continue. */
  async expect(surveys: readonly Survey[]): Promise<void> {
    const { store } = this.library;
    const goneIds = surveys.flatMap(({ absence }) => absence.gone.map(({ trackId }) => trackId));
    const tracks = [...(await loadMissingSongs(store)), ...(await loadTracks(store, goneIds)).values()];
    this.lost = lostSongsOf(tracks);
    for (const { place, content } of tracks) {
      if (place.driveId && content)
        this.byChecksum.set(content.fingerprint, { ...content, firstFingerprint: undefined });
    }
  }

  /** What is known of a Drive file that has the checksum of a lost one, and so needs no download. */
  contentOf({ place, stamp }: ListedFile): FileContent | undefined {
    return place.driveId === undefined ? undefined : this.byChecksum.get(stamp);
  }

  /** Holds back the new files that may continue a song, and gives the rest. */
  async sift(sightings: readonly Sighting[]): Promise<readonly Sighting[]> {
    if (this.lost.songs.length === 0) return sightings;
    const existing = await trackStatuses(
      this.library.store,
      sightings.map(({ trackId }) => trackId),
    );
    const rest: Sighting[] = [];
    for (const sighting of sightings) {
      const song = existing.has(sighting.trackId) ? null : comparedSong(trackOf(sighting));
      if (song && (await this.compare(this.lost, song)).some(isEvident)) this.held.set(song, sighting);
      else rest.push(sighting);
    }
    return rest;
  }

  /** Once all is read: the files held back, each with the track that it continues or with a new one. */
  settle(isStillLost: (track: TrackState) => boolean): Sighting[] {
    const successions = [...this.held.keys()].flatMap((song) => this.lost.matching(song));
    const pairs = pairNewFiles(successions.filter(({ lost }) => isStillLost(lost.track)));
    const continued = new Map(pairs.map(({ lost, successor }) => [successor, lost.track.id]));
    return [...this.held].map(([song, sighting]) => {
      const trackId = continued.get(song);
      return trackId === undefined ? sighting : { ...sighting, trackId, isSuccessor: true };
    });
  }

  /** For songs whose copies became tracks first: the pairs to merge, and the songs left for a person to decide. */
  async amongTracks(tracks: readonly TrackState[]): Promise<{ evident: Succession[]; unclearIds: string[] }> {
    const { store } = this.library;
    // The parts of a divided file find their successors one by one.
    const lost = lostSongsOf((await withoutSkipped(store, tracks)).filter(({ divided }) => !divided));
    const successions: Succession[] = [];
    for (const song of await songsLike(store, lost)) successions.push(...(await this.compare(lost, song)));
    const evident: Succession[] = [];
    for (const pair of unrivalled(successions)) {
      if (!(await wereSeparated(store, pair)) && !(await shutsMemberOut(store, pair))) evident.push(pair);
    }
    const unclear = new Set(successions.map((one) => one.lost.track.id));
    for (const pair of evident) unclear.delete(pair.lost.track.id);
    return { evident, unclearIds: [...unclear] };
  }

  private async compare(lost: LostSongs, song: ComparedSong): Promise<Succession[]> {
    const sourceId = lost.needingFingerprint(song)?.track.place.sourceId;
    const source = this.sources.find(({ id }) => id === sourceId);
    if (source) song.fingerprints.push(...(await this.fingerprintAs(source, song.track)));
    return lost.matching(song);
  }

  private async fingerprintAs(source: Source, track: TrackState): Promise<string[]> {
    this.signal.throwIfAborted();
    try {
      const file = await filesOf(this.library, this.sources, track).audio();
      if (file) return [await file.open((bytes) => driverOf(source).fingerprint(bytes))];
    } catch (error) {
      if (!(error instanceof LedgerlineError) || error instanceof Outage) throw error;
    }
    this.metErrors = true;
    return [];
  }
}

/** The track that a new file would be. */
function trackOf({ trackId: id, file: { place }, content }: Sighting): TrackState {
  const guesses = guessFromPath(place.path, content?.tags ?? {});
  return {
    id,
    version: 0,
    status: 'present',
    addedAt: '',
    place,
    content: content ?? null,
    guesses,
    edits: {},
  };
}

/** A person who undid the merge of two tracks has said that they are not one song. */
async function wereSeparated(db: Database, { lost, successor }: Succession): Promise<boolean> {
  const tracks = [lost.track, successor.track];
  if (tracks.every(({ copies }) => copies === undefined)) return false;
  const events = await eventsOfStreams(
    db,
    tracks.map(({ id }) => trackStream(id)),
  );
  return events.some(
    (event) => event.type === 'CopiesSeparated' && tracks.some(({ id }) => event.data.trackIds.includes(id)),
  );
}

/** A newer or trashed file comes back as a hidden copy, and so would be lost to a member who has only its source. */
async function shutsMemberOut(
  db: Database,
  { lost: { track: lost }, successor: { track: copy } }: Succession,
): Promise<boolean> {
  if (lost.place.sourceId === copy.place.sourceId) return false;
  if (!lost.trashed && copy.addedAt >= lost.addedAt) return false;
  return (await listAccounts(db)).some(
    ({ role, sourceIds }) =>
      role !== 'admin' && allowsTrack(sourceIds, lost) && !allowsTrack(sourceIds, copy),
  );
}

/** What a scan found when it last compared the missing songs with the present ones. */
export interface SuccessorSearch {
  /** It need not be made again until a track changes after this position of the log. */
  position: number;
  /** The missing songs that have likely successors, but no evident one. */
  unclearIds: string[];
}

const SEARCH_KEY = 'scan.successorSearch';

export async function lastSuccessorSearch(db: Database): Promise<SuccessorSearch> {
  return (await readValue<SuccessorSearch>(db, SEARCH_KEY)) ?? { position: 0, unclearIds: [] };
}

export function saveSuccessorSearch(tx: Transaction, search: SuccessorSearch): Promise<void> {
  return writeValue(tx, SEARCH_KEY, search);
}

/** How many missing songs wait for a person to choose their successor. */
export async function countUnclearSongs(db: Database): Promise<number> {
  const statuses = await trackStatuses(db, (await lastSuccessorSearch(db)).unclearIds);
  return [...statuses.values()].filter((status) => status === 'missing').length;
}
