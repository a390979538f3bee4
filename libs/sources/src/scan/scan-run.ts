import {
  CONFIRM_HINT,
  CONFIRM_REMOVAL,
  groupBy,
  isRemote,
  isUpToDate,
  mergeTargets,
  newBatch,
} from '@ledgerline/domain';
import type {
  Explanation,
  FileContent,
  ListedFile,
  ScanCounts,
  ScanRequest,
  ScanTarget,
  Source,
} from '@ledgerline/domain';
import { locationOf, type Library } from '@ledgerline/library';
import {
  hasTrackEventsAfter,
  lastPosition,
  loadMissingSongs,
  loadSources,
  loadTracks,
  saveHealth,
  someTrackIdsOfSource,
} from '@ledgerline/store';
import type { SourceState } from '@ledgerline/store';
import { SourceOffline } from '../driver/source-reader';
import type { FoundFile, Identities, Sighting, SourceReader, Survey } from '../driver/source-reader';
import { followCueSheets } from '../cue/follow-sheets';
import { driverOf } from '../drivers';
import { followPlaylistFiles, type PlaylistSurvey } from '../playlist-files/follow-playlist-files';
import { ProblemList } from './problem-list';
import { readFiles, type Reading } from './read-files';
import { repairNewFiles } from './repair-tags';
import type { ScanCrew } from './scan-crew';
import { ScanRecorder, type ScanObserver } from './scan-recorder';
import { lastSuccessorSearch, saveSuccessorSearch, Successors } from './successors';
import { surveySource } from './survey';

export interface ScanOptions extends ScanObserver {
  /** Reads every file again, whatever its stamp says. */
  reread?: boolean;
  /** Shares the reading with other workers. */
  crew?: ScanCrew;
}

export interface ScanOutcome {
  counts: ScanCounts;
  /** One sentence for each source that could not be reached, wholly or in part. */
  shortfalls: Explanation[];
}

interface SourceTarget {
  source: Source;
  target: ScanTarget;
}

/** What is left to do for one survey once the files that need no reading are set aside. */
interface Plan {
  survey: Survey;
  problems: ProblemList;
  toRead: FoundFile[];
}

/** Scans some targets. The caller holds the scan lease. */
export async function runScan(
  library: Library,
  request: ScanRequest,
  options: ScanOptions,
  signal: AbortSignal,
): Promise<ScanOutcome> {
  const sources = await loadSources(library.store);
  const origin = newBatch(request.actor);
  const run = new ScanRun(
    library,
    sources,
    new ScanRecorder(library.store, origin, sources, options),
    options,
    signal,
  );
  const targets = mergeTargets(request.targets).flatMap((target) =>
    sources.filter((source) => source.id === target.sourceId).map((source) => ({ source, target })),
  );
  // Local folders come first, being quick. A round has one kind of source, and each source once.
  const rounds = groupBy(
    targets,
    ({ source, target }) => `${isRemote(source) ? 2 : 1} ${source.kind} ${target.allowEmpty === true}`,
  );
  await run.scan([...rounds.keys()].sort().map((key) => rounds.get(key) ?? []));
  const { added, updated, moved } = run.outcome.counts;
  await followPlaylistFiles(run.surveyed, {
    store: library.store,
    origin,
    sources,
    signal,
    reread: options.reread ?? false,
    tracksArrived: added + updated + moved > 0,
    onProblem: options.onProblem,
  });
  return run.outcome;
}

class ScanRun {
  readonly outcome: ScanOutcome;
  readonly surveyed: PlaylistSurvey[] = [];
  private readonly successors: Successors;
  private readonly progress = { done: 0, total: 0 };

  constructor(
    private readonly library: Library,
    private readonly sources: readonly Source[],
    private readonly recorder: ScanRecorder,
    private readonly options: ScanOptions,
    private readonly signal: AbortSignal,
  ) {
    this.outcome = { counts: recorder.counts, shortfalls: [] };
    this.successors = new Successors(library, sources, signal);
  }

  /** Lists, reads, settles the moves, and only then marks what is missing. */
  async scan(rounds: readonly (readonly SourceTarget[])[]): Promise<void> {
    const { recorder, successors } = this;
    const surveyed = new Map<readonly SourceTarget[], Survey[]>();
    const surveysOf = async (targets: readonly SourceTarget[]): Promise<Survey[]> => {
      const surveys = surveyed.get(targets) ?? (await this.survey(targets));
      surveyed.set(targets, surveys);
      return surveys;
    };
    const finished: Plan[] = [];
    for (const [at, targets] of rounds.entries()) {
      const surveys = await surveysOf(targets);
      if (surveys.some(({ fresh }) => fresh.length > 0)) {
        // A new file may continue a track that a later round finds gone, so such a round is listed early.
        for (const later of rounds.slice(at + 1)) if (await this.haveTracks(later)) await surveysOf(later);
        await successors.expect([...surveyed.values()].flat());
      }
      finished.push(...(await this.round(surveys)));
    }

    const goneIds = new Set(
      finished.flatMap(({ survey }) => survey.absence.gone.map(({ trackId }) => trackId)),
    );
    await recorder.recordSightings(
      successors.settle(
        ({ id, status }) => !recorder.hasSighted(id) && (status === 'missing' || goneIds.has(id)),
      ),
    );
    await this.settleLost([...goneIds].filter((id) => !recorder.hasSighted(id)));
    await this.divide(finished.map(({ survey }) => survey));
    for (const plan of finished) await this.finish(plan);
  }

  private async divide(surveys: readonly Survey[]): Promise<void> {
    const { recorder, sources, signal } = this;
    const { reread = false, onProblem } = this.options;
    await followCueSheets(surveys, {
      ...{ store: this.library.store, origin: recorder.origin, sources, signal, reread, onProblem },
      onParts: (parts) => recorder.noteParts(parts),
      onLost: (partIds) => this.settleLost(partIds),
    });
    await recorder.countPartsForImages(surveys);
  }

  /** A song without a file goes on with a copy that is a track already, or else is missing. */
  private async settleLost(goneIds: readonly string[]): Promise<void> {
    const { recorder, successors } = this;
    const { store } = this.library;
    const last = await lastSuccessorSearch(store);
    if (goneIds.length === 0 && !(await hasTrackEventsAfter(store, last.position))) return;

    const position = await lastPosition(store);
    const missing = await loadMissingSongs(store);
    const lost = [...missing, ...(await loadTracks(store, goneIds)).values()];
    const withCopies = lost.filter(({ copies }) => copies?.length).map(({ id }) => id);
    // Merged copies go first, so that none which is gone too is taken for a spare.
    await recorder.recordAbsences(lost.filter(({ mergedInto }) => mergedInto).map(({ id }) => id));
    await recorder.recordAbsences(withCopies);
    const reloaded = [...(await loadTracks(store, withCopies)).values()];
    const { evident, unclearIds } = await successors.amongTracks([
      ...lost.filter(({ copies }) => !copies?.length),
      ...reloaded.filter(({ status }) => status === 'missing'),
    ]);
    await recorder.recordMerges(evident);
    await recorder.recordAbsences(goneIds);
    const search = { position: successors.metErrors ? last.position : position, unclearIds };
    await store.write((tx) => saveSuccessorSearch(tx, search));
  }

  private async haveTracks(targets: readonly SourceTarget[]): Promise<boolean> {
    for (const { source } of targets)
      if ((await someTrackIdsOfSource(this.library.store, source.id, 1)).length > 0) return true;
    return false;
  }

  private async survey(targets: readonly SourceTarget[]): Promise<Survey[]> {
    const { store } = this.library;
    const surveys: Survey[] = [];
    for (const { source, target } of targets) {
      await this.unlessOffline(source, async () =>
        surveys.push(await surveySource(store, source, this.readerOf(source), target)),
      );
    }
    return surveys;
  }

  /** Reads the sources of one kind, and gives the plans of those that stayed within reach. */
  private async round(surveys: readonly Survey[]): Promise<Plan[]> {
    const { store } = this.library;
    if (!surveys[0]) return [];
    const identities = await driverOf(surveys[0].source).identities(store, this.sources, surveys);

    const plans: Plan[] = [];
    for (const survey of surveys) plans.push(await this.plan(survey, identities));
    const finished: Plan[] = [];
    for (const plan of plans) {
      await this.unlessOffline(plan.survey.source, async () =>
        finished.push(await this.read(plan, identities)),
      );
      this.reportProblems(plan);
    }

    const { sightings, displaced } = await identities.settle();
    await this.record(sightings);
    await this.recorder.recordAbsences(displaced.map(({ trackId }) => trackId));
    return finished;
  }

  private async record(sightings: readonly Sighting[]): Promise<void> {
    await this.recorder.recordSightings(await this.successors.sift(sightings));
  }

  private readerOf(source: Source): SourceReader {
    const others = this.sources.filter((other) => other !== source);
    return driverOf(source).reader(this.library, source, others, this.signal);
  }

  private async plan(survey: Survey, identities: Identities): Promise<Plan> {
    const { source, scope, gaps, matched, fresh } = survey;
    const problems = await ProblemList.load(this.library.store, source.id, scope);
    for (const { path, message } of gaps.filter((gap) => gap.failed))
      problems.note({ sourceId: source.id, path }, message, null);

    const reread = this.options.reread ?? false;
    const toRead: FoundFile[] = [];
    const outdated: FoundFile[] = [];
    const unread: Sighting[] = [];
    for (const { file, known } of await identities.claim([
      ...matched,
      ...fresh.map((one) => ({ file: one })),
    ])) {
      const failure = reread ? undefined : problems.earlierFailure(file);
      if (failure !== undefined) problems.note(file.place, failure, file.stamp);
      else if (reread || known?.stamp !== file.stamp) toRead.push({ file, known });
      else if (known.isOutdated) outdated.push({ file, known });
      else if (isUpToDate({ file, known })) this.outcome.counts.unchanged++;
      else unread.push({ trackId: known.trackId, file });
    }
    await this.recorder.recordSightings(unread);
    this.progress.total += toRead.length + outdated.length;
    // New music does not wait behind the files that are only read again.
    return { survey, problems, toRead: toRead.concat(outdated) };
  }

  private async read(plan: Plan, identities: Identities): Promise<Plan> {
    const { reader } = plan.survey;
    const read = async (file: ListedFile): Promise<FileContent> =>
      (this.options.reread ? undefined : this.successors.contentOf(file)) ?? reader.read(file);
    const reading: Reading = {
      reader: { concurrency: reader.concurrency, read },
      problems: plan.problems,
      signal: this.signal,
      batchSize: await this.recorder.tracksPerCommit(),
      onFileDone: () => {
        this.progress.done++;
        this.options.onProgress?.(this.progress.done, this.progress.total);
      },
      commit: async (files) => this.record(await identities.identify(repairNewFiles(files))),
    };
    const { crew } = this.options;
    await (crew ? crew.read(plan.survey.source, plan.toRead, reading) : readFiles(plan.toRead, reading));
    return plan;
  }

  private reportProblems({ survey, problems }: Plan): void {
    this.outcome.counts.failed += problems.found.size;
    for (const { path, message } of problems.found.values())
      this.options.onProblem?.(locationOf(survey.source, path), message);
  }

  private async finish({ survey, problems, toRead }: Plan): Promise<void> {
    const { source, scope, gaps, absence } = survey;
    this.surveyed.push(survey);
    await problems.dropMended();
    // A local folder that never held a track, such as lost+found, is a problem but no shortfall.
    const gap = isRemote(source) ? gaps.find((one) => one.failed) : undefined;
    const reason = absence.reason ?? (gap && `${gap.path}: ${gap.message}`);
    const unfetched = isRemote(source)
      ? [...problems.found.values()].filter((problem) => problem.stamp === null)
      : [];
    // One file that cannot be fetched is that file's problem. If none of several can, it is an outage.
    const outage = toRead.length > 1 && unfetched.length >= toRead.length ? unfetched[0] : undefined;
    if (reason) await this.fallShort(source, 'incomplete', reason);
    else if (outage)
      await this.fallShort(source, 'incomplete', `no file could be fetched. ${outage.message}`);
    else if (unfetched.length > 0)
      await this.setHealth(source, 'incomplete', {
        message: 'Some files could not be fetched, and will be tried again.',
      });
    else if (scope.isWhole) await this.setHealth(source, 'online', null);
  }

  private async unlessOffline(source: Source, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.signal.throwIfAborted();
      if (!(error instanceof SourceOffline)) throw error;
      await this.fallShort(source, 'offline', error.message, error.hint);
    }
  }

  private async fallShort(source: Source, state: SourceState, reason: string, hint?: string): Promise<void> {
    const condition =
      state === 'offline'
        ? 'is offline, and its tracks are kept'
        : 'was scanned only in part, and the rest is kept';
    const message = `"${source.name}" ${condition}: ${reason.replace(/\.$/, '')}.`;
    const shortfall = { message, hint: reason.includes(CONFIRM_REMOVAL) ? CONFIRM_HINT : hint };
    this.outcome.shortfalls.push(shortfall);
    await this.setHealth(source, state, shortfall);
  }

  private setHealth(source: Source, state: SourceState, cause: Explanation | null): Promise<void> {
    return this.library.store.write((tx) => saveHealth(tx, source.id, state, cause));
  }
}
