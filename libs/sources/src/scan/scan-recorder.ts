import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  chunks,
  decideAbsence,
  decideRereading,
  decideSighting,
  groupBy,
  READER_VERSION,
  decideSuccession,
  fileKey,
  sameData,
} from '@ledgerline/domain';
import type {
  FilePlace,
  Origin,
  ScanCounts,
  Source,
  Succession,
  TrackEvent,
  TrackState,
} from '@ledgerline/domain';
import { changeTracks, fallBackOnCopies, locationOf, mergeTracks } from '@ledgerline/library';
import {
  isHosted,
  imagesAndParts,
  loadTracks,
  outdatedStamps,
  saveStamps,
  setReader,
  type Store,
} from '@ledgerline/store';
import type { PartChange } from '../cue/record-parts';
import type { Sighting, Survey } from '../driver/source-reader';
import { needsReview, reviewTags } from './repair-tags';

/** A server answers nothing during a commit, and a stream may have to wait for several. */
const TRACKS_PER_SERVED_COMMIT = 128;
/** With no server or worker to hold up, fewer commits write fewer pages. */
const TRACKS_PER_LONE_COMMIT = 2048;

/** A merge reads and writes much more than a sighting does. */
const MERGES_PER_COMMIT = 16;

type Effect = Exclude<keyof ScanCounts, 'failed'>;
const CODES = { added: 'A', updated: 'U', moved: 'U', missing: 'D' } as const;

/** Commits what a scan found, in small batches, and counts it. */
export class ScanRecorder {
  readonly counts: ScanCounts = { added: 0, updated: 0, moved: 0, missing: 0, unchanged: 0, failed: 0 };
  private readonly sighted = new Map<string, Effect>();

  constructor(
    private readonly store: Store,
    readonly origin: Origin,
    private readonly sources: readonly Source[],
    private readonly observer: ScanObserver,
  ) {}

  async tracksPerCommit(): Promise<number> {
    return (await isHosted(this.store)) ? TRACKS_PER_SERVED_COMMIT : TRACKS_PER_LONE_COMMIT;
  }

  async recordSightings(sightings: readonly Sighting[]): Promise<void> {
    for await (const batch of this.inCommits(sightings)) {
      const byId = new Map(batch.map((sighting) => [sighting.trackId, sighting]));
      const suspects = batch.filter(needsReview);
      const suspectIds = suspects.map(({ trackId }) => trackId);
      const effects: [string, Effect, FilePlace][] = [];
      await this.store.write(async (tx) => {
        const outdated = await outdatedStamps(tx, [...byId.keys()]);
        await changeTracks(tx, this.origin, [...byId.keys()], (track, id) => {
          const sighting = byId.get(id) as Sighting;
          const events = eventsOf(track, sighting, outdated.get(id));
          effects.push([id, effectOf(track, sighting.file.place, events), sighting.file.place]);
          return events;
        });
        for (const [wasRead, some] of groupBy(batch, ({ content }) => content !== undefined)) {
          const stamps = some.map(({ trackId, file }) => ({ trackId, stamp: file.stamp, inode: file.inode }));
          await saveStamps(tx, stamps, wasRead ? READER_VERSION : undefined);
        }
        // They count as read only once they are reviewed, so that a scan that is cut short between the two reads them again.
        await setReader(tx, suspectIds, READER_VERSION - 1);
      });
      for (const effect of effects) this.noteSighted(...effect);
      if (suspects.length === 0) continue;
      await reviewTags(this.store, this.origin, suspects);
      await this.store.write((tx) => setReader(tx, suspectIds, READER_VERSION));
    }
  }

  /** Counts the parts of one file that a CUE sheet has added or changed. */
  async noteParts(parts: readonly PartChange[]): Promise<void> {
    const changed = parts.filter(({ events }) => events.length > 0);
    for (const { id, before, place, events } of changed)
      this.noteSighted(id, effectOf(before, place, events), place);
    if (changed.length > 0 && (await isHosted(this.store))) await giveWay();
  }

  /** The counts are of tracks as people see them, so a divided file gives way to its parts. */
  async countPartsForImages(surveys: readonly Survey[]): Promise<void> {
    const tracks = (await imagesAndParts(this.store)).filter(({ status }) => status.endsWith('present'));
    if (tracks.length === 0) return;
    const listed = new Set(surveys.flatMap(({ matched }) => matched.map(({ known }) => known.trackId)));
    for (const { id, imageId, status } of tracks) {
      const effect = this.sighted.get(id) ?? (listed.has(id) ? 'unchanged' : undefined);
      if (status === 'divided-present' && effect) this.counts[effect] = Math.max(0, this.counts[effect] - 1);
      else if (!effect && listed.has(imageId ?? '')) this.counts.unchanged++;
    }
  }

  hasSighted(trackId: string): boolean {
    return this.sighted.has(trackId);
  }

  /** Marks tracks missing, but for those that this scan found somewhere else, or that a merged copy continues. */
  async recordAbsences(trackIds: readonly string[]): Promise<void> {
    for await (const batch of this.inCommits(trackIds.filter((id) => !this.sighted.has(id)))) {
      const places: FilePlace[] = [];
      const continued = await this.store.write(async (tx) => {
        const ids = await fallBackOnCopies(tx, this.origin, batch);
        await changeTracks(tx, this.origin, batch, (track) => {
          const events = track && !ids.includes(track.id) ? decideAbsence(track) : [];
          if (track && !track.divided && events.length > 0) places.push(track.place);
          return events;
        });
        return ids;
      });
      for (const place of places) this.note('missing', place);
      await this.noteContinued(continued);
    }
  }

  /** Joins each song that lost its file with the track of its copy. The older of the two keeps its id. */
  async recordMerges(pairs: readonly Succession[]): Promise<void> {
    for await (const batch of this.inCommits(pairs, MERGES_PER_COMMIT)) {
      const keptIds = await this.store.write(async (tx) => {
        const kept: string[] = [];
        for (const {
          lost: { track: lost },
          successor: { track: copy },
        } of batch) {
          const current = await loadTracks(tx, [lost.id, copy.id]);
          // A person changed one of them since they were compared, and the next scan compares them again.
          if ([lost, copy].some((track) => hasChanged(track, current.get(track.id)))) continue;
          await changeTracks(tx, this.origin, [lost.id], () => decideAbsence(lost));
          const [older, newer] = copy.addedAt < lost.addedAt ? [copy, lost] : [lost, copy];
          await mergeTracks(tx, this.origin, older.id, [newer.id], {
            takeFile: older === lost,
            passTrashed: true,
          });
          kept.push(older.id);
        }
        return kept;
      });
      await this.noteContinued(keptIds);
    }
  }

  private async noteContinued(trackIds: readonly string[]): Promise<void> {
    for (const { id, place } of (await loadTracks(this.store, trackIds)).values())
      this.noteSighted(id, 'moved', place);
  }

  private noteSighted(trackId: string, effect: Effect, place: FilePlace): void {
    this.sighted.set(trackId, effect);
    this.note(effect, place);
  }

  private async *inCommits<T>(items: readonly T[], most = Infinity): AsyncGenerator<T[]> {
    if (items.length === 0) return;
    const size = await this.tracksPerCommit();
    const length = Math.min(size, most);
    for (const batch of chunks(items, length)) {
      yield batch;
      if (size === TRACKS_PER_SERVED_COMMIT && batch.length > length / 2) await giveWay();
    }
  }

  private note(effect: Effect, { sourceId, path }: FilePlace): void {
    this.counts[effect]++;
    if (effect === 'unchanged' || !this.observer.onChange) return;
    this.observer.onChange(
      CODES[effect],
      locationOf(
        this.sources.find((source) => source.id === sourceId),
        path,
      ),
    );
  }
}

/** The merge of one song may file the rest of its album anew, which changes none of them. */
function hasChanged(before: TrackState, after: TrackState | undefined): boolean {
  return !after || !sameData(before, { ...after, version: before.version, filings: before.filings });
}

/** `outdatedStamp` is the one that the file had when an older reader read it last. */
function eventsOf(
  track: TrackState | undefined,
  { file, content, isSuccessor }: Sighting,
  outdatedStamp: string | undefined,
): TrackEvent[] {
  if (track && isSuccessor) return decideSuccession(track, file.place, content);
  return track && content && outdatedStamp !== undefined
    ? decideRereading(track, file.place, content, outdatedStamp !== file.stamp)
    : decideSighting(track, file.place, content);
}

function effectOf(track: TrackState | undefined, place: FilePlace, events: readonly TrackEvent[]): Effect {
  if (!track) return 'added';
  const from = track.place;
  const moved =
    from.sourceId !== place.sourceId || from.path !== place.path || fileKey(from) !== fileKey(place);
  if (moved && track.content) return 'moved';
  return events.some(({ type }) => type !== 'TrackMoved' && type !== 'TrackReread') ? 'updated' : 'unchanged';
}

export interface ScanObserver {
  /** Another scan is running, and this one waits for it. */
  onWait?: () => void;
  /** How many of the files that need reading are read. */
  onProgress?: (done: number, total: number) => void;
  /** A track was added, updated (or moved), or found deleted. */
  onChange?: (code: 'A' | 'U' | 'D', location: string) => void;
  onProblem?: (location: string, message: string) => void;
}

/** Long enough for a writer in another process to find the lock free. */
const STEP_MS = 3;
/** However busy the server is, the scan gets its turn. */
const LONGEST_MS = 150;
const QUIET_UTILIZATION = 0.3;

/** Waits until the process has nothing else to do. A request needs many turns of the event loop, not just one. */
export async function giveWay(): Promise<void> {
  for (const until = performance.now() + LONGEST_MS; performance.now() < until;) {
    const before = performance.eventLoopUtilization();
    await sleep(STEP_MS);
    if (performance.eventLoopUtilization(before).utilization < QUIET_UTILIZATION) return;
  }
}
