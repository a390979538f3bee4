import { addressOf, isReadOnly, notFound, type AllowedSources, type Source } from '@ledgerline/domain';
import { forAdmins, forListeners, locationOf } from '@ledgerline/library';
import {
  allowedSourceIds,
  countProblemsBySource,
  countSkippedBySource,
  countTracksBySource,
  loadHealth,
  loadProblems,
  loadSources,
  sourcesAmong,
} from '@ledgerline/store';
import type { Database, SourceState } from '@ledgerline/store';
import { explainNesting, sourceAround } from './nesting';

export interface SourceStatus {
  id: string;
  kind: Source['kind'];
  name: string;
  /** A local folder's path, or `drive:ID`. */
  address: string;
  readOnly: boolean;
  state: SourceState | 'unscanned';
  /** Why it is not online, and what to do. */
  message: string | null;
  hint?: string;
  /** How it shares its files with a source inside or around it. */
  note: string | null;
  /** The local source around it, which takes over its tracks if it is removed. */
  insideId: string | null;
  checkedAt: string | null;
  tracks: number;
  missing: number;
  problems: number;
  /** Files and folders with audio that scans pass over. */
  skipped: number;
  /** Its gitignore-style patterns. */
  ignore: string[];
}

export interface ProblemFile {
  sourceId: string;
  location: string;
  message: string;
}

export async function listSources(db: Database, allowed: AllowedSources): Promise<SourceStatus[]> {
  const [sources, health, tracks, problems, skipped] = await Promise.all([
    loadSources(db).then((all) => sourcesAmong(all, allowed)),
    loadHealth(db),
    countTracksBySource(db),
    countProblemsBySource(db),
    countSkippedBySource(db),
  ]);
  const notes = await explainNesting(db, sources);
  return sources.map((source) => {
    const { id, kind, name } = source;
    const { state = 'unscanned', message = null, hint, checkedAt = null } = health.get(id) ?? {};
    const { present = 0, missing = 0 } = tracks.get(id) ?? {};
    return {
      id,
      kind,
      name,
      address: addressOf(source),
      readOnly: isReadOnly(source),
      state,
      message,
      hint,
      note: notes.get(id) ?? null,
      insideId: sourceAround(source, sources)?.source.id ?? null,
      checkedAt,
      tracks: present,
      missing,
      problems: problems.get(id) ?? 0,
      skipped: skipped.get(id) ?? 0,
      ignore: source.ignore ?? [],
    };
  });
}

export const getSources = forListeners(async ({ store }, caller) =>
  listSources(store, await allowedSourceIds(store, caller.id)),
);

/** The files and folders that the last scan of them could not read. */
export const listScanProblems = forAdmins(
  async ({ store }, _caller, sourceId?: string): Promise<ProblemFile[]> => {
    const sources = new Map((await loadSources(store)).map((source) => [source.id, source]));
    if (sourceId !== undefined && !sources.has(sourceId)) {
      throw notFound(`There is no source with the id ${JSON.stringify(sourceId)}.`);
    }
    return (await loadProblems(store, sourceId)).map((problem) => ({
      sourceId: problem.sourceId,
      location: locationOf(sources.get(problem.sourceId), problem.path),
      message: problem.message,
    }));
  },
);
