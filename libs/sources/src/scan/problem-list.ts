import { cleanText, derivedId, fileKey, sameData } from '@ledgerline/domain';
import type { FilePlace, ListedFile, Scope } from '@ledgerline/domain';
import { deleteProblems, loadProblems, saveProblems, type ScanProblem, type Store } from '@ledgerline/store';
import { CUE_PROBLEM_PREFIX } from '../cue/read-sheets';
import { PLAYLIST_PROBLEM_PREFIX } from '../playlist-files/follow-playlist-files';

/** The files and folders of one source that could not be read: those of the last scan, and of this one. */
export class ProblemList {
  readonly found = new Map<string, ScanProblem>();
  private unsaved: ScanProblem[] = [];

  private constructor(
    private readonly store: Store,
    private readonly earlier: ReadonlyMap<string, ScanProblem>,
  ) {}

  static async load(store: Store, sourceId: string, scope: Scope): Promise<ProblemList> {
    const earlier = (await loadProblems(store, sourceId)).filter(
      ({ id, path }) =>
        scope.covers(path) &&
        ![PLAYLIST_PROBLEM_PREFIX, CUE_PROBLEM_PREFIX].some((prefix) => id.startsWith(prefix)),
    );
    return new ProblemList(store, new Map(earlier.map((problem) => [problem.id, problem])));
  }

  /** Why these very bytes could not be read before, if so. */
  earlierFailure(file: ListedFile): string | undefined {
    const problem = this.earlier.size > 0 ? this.earlier.get(idOf(file.place)) : undefined;
    return problem?.stamp === file.stamp ? problem.message : undefined;
  }

  /** With a stamp, the file is not opened again until it changes. */
  note(place: FilePlace, message: string, stamp: string | null): void {
    const problem = {
      id: idOf(place),
      sourceId: place.sourceId,
      path: place.path,
      message: cleanText(message) ?? '',
      stamp,
    };
    if (this.found.has(problem.id)) return;
    this.found.set(problem.id, problem);
    if (!sameData(problem, this.earlier.get(problem.id))) this.unsaved.push(problem);
  }

  async save(): Promise<void> {
    const problems = this.unsaved;
    this.unsaved = [];
    if (problems.length > 0) await this.store.write((tx) => saveProblems(tx, problems));
  }

  /** For when the whole scope was looked at: what did not fail again is mended or gone. */
  async dropMended(): Promise<void> {
    const mended = [...this.earlier.keys()].filter((id) => !this.found.has(id));
    if (mended.length > 0) await this.store.write((tx) => deleteProblems(tx, mended));
  }
}

function idOf(place: FilePlace): string {
  return derivedId(place.sourceId, fileKey(place));
}
