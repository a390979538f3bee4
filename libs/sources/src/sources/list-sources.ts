import { addressOf, isReadOnly, LedgerlineError } from '@ledgerline/domain';
import type { Source } from '@ledgerline/domain';
import { locationOf } from '@ledgerline/library';
import {
  countProblemsBySource,
  countTracksBySource,
  loadAllowedSources,
  loadHealth,
  loadProblems,
  loadSources,
} from '@ledgerline/store';
import type { Database, SourceState } from '@ledgerline/store';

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
  checkedAt: string | null;
  tracks: number;
  missing: number;
  problems: number;
}

export interface ProblemFile {
  sourceId: string;
  location: string;
  message: string;
}

export async function listSources(db: Database, userId: string | null = null): Promise<SourceStatus[]> {
  const [sources, health, tracks, problems] = await Promise.all([
    loadAllowedSources(db, userId),
    loadHealth(db),
    countTracksBySource(db),
    countProblemsBySource(db),
  ]);
  return sources.map((source) => {
    const { id, kind, name } = source;
    const { state = 'unscanned', message = null, checkedAt = null } = health.get(id) ?? {};
    const { present = 0, missing = 0 } = tracks.get(id) ?? {};
    return {
      id,
      kind,
      name,
      address: addressOf(source),
      readOnly: isReadOnly(source),
      state,
      message,
      checkedAt,
      tracks: present,
      missing,
      problems: problems.get(id) ?? 0,
    };
  });
}

/** The files and folders that the last scan of them could not read. */
export async function listScanProblems(db: Database, sourceId?: string): Promise<ProblemFile[]> {
  const sources = new Map((await loadSources(db)).map((source) => [source.id, source]));
  if (sourceId !== undefined && !sources.has(sourceId)) {
    throw new LedgerlineError('not-found', `There is no source with the id ${JSON.stringify(sourceId)}.`);
  }
  return (await loadProblems(db, sourceId)).map((problem) => ({
    sourceId: problem.sourceId,
    location: locationOf(sources.get(problem.sourceId), problem.path),
    message: problem.message,
  }));
}
