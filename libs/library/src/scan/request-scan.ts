import { isAbsolute, resolve } from 'node:path';
import { cleanText, LedgerlineError, mergeTargets, messageOf } from '@ledgerline/domain';
import type { Actor, ScanCounts, ScanRequest, ScanTarget, Source } from '@ledgerline/domain';
import type { JobQueue } from '@ledgerline/queue';
import { joinWaitingScan, loadScan, loadSources } from '@ledgerline/store';
import type { ScanState, Session } from '@ledgerline/store';
import type { Library } from '../library';
import { locateByName, locateLocal } from '../sources/locate';
import type { SourcePath } from '../sources/locate';

export interface ScanWish {
  sourceId?: string;
  /** Absolute local paths, or `SOURCE NAME/path`. With `sourceId`, relative paths lie under that source. */
  paths?: readonly string[];
  allowEmpty?: boolean;
  actor?: Actor;
}

export interface ScanStatus {
  jobId: string;
  state: ScanState;
  requestedAt: string;
  finishedAt: string | null;
  counts: ScanCounts | null;
  error: string | null;
}

/** Long enough for a burst of requests to become one scan. */
const GATHERING_MS = 1000;

/** Asks a scanner worker for a scan. It adds no source, and refuses a path outside them all. */
export async function requestScan(
  library: Library,
  queue: JobQueue,
  wish: ScanWish = {},
): Promise<{ jobId: string }> {
  const sources = await loadSources(library.store);
  const chosen = sources.filter((source) => wish.sourceId === undefined || source.id === wish.sourceId);
  if (wish.sourceId !== undefined && chosen.length === 0) {
    throw new LedgerlineError(
      'not-found',
      `There is no source with the id ${JSON.stringify(wish.sourceId)}.`,
    );
  }
  const places: SourcePath[] = wish.paths?.length ? [] : chosen.map((source) => ({ source, path: '' }));
  for (const path of wish.paths ?? [])
    places.push(...(await placesOf(path, chosen, wish.sourceId !== undefined)));
  const targets = places.map(({ source, path }): ScanTarget => ({
    sourceId: source.id,
    paths: [path],
    allowEmpty: wish.allowEmpty,
  }));
  return { jobId: await queueScan(library, queue, { targets, actor: wish.actor ?? 'scanner' }) };
}

/** The request is durable once it is stored; the job only wakes a worker. */
export async function queueScan(library: Library, queue: JobQueue, request: ScanRequest): Promise<string> {
  const id = await library.store.write((tx) =>
    joinWaitingScan(tx, { ...request, targets: mergeTargets(request.targets) }),
  );
  await wakeScanner(queue).catch((error: unknown) =>
    library.log.warn({}, `A scan waits for the queue: ${messageOf(error)}`),
  );
  return id;
}

export function wakeScanner(queue: JobQueue): Promise<string> {
  return queue.enqueue({ name: 'scan.run', data: {} }, { delayMs: GATHERING_MS });
}

export async function getScan(session: Session, jobId: string): Promise<ScanStatus> {
  const scan = await loadScan(session, cleanText(jobId) ?? '');
  if (!scan)
    throw new LedgerlineError('not-found', `There is no recent scan with the id ${JSON.stringify(jobId)}.`);
  const { id, state, requestedAt, finishedAt, counts, error } = scan;
  return { jobId: id, state, requestedAt, finishedAt, counts, error };
}

async function placesOf(
  text: string,
  sources: readonly Source[],
  underSource: boolean,
): Promise<SourcePath[]> {
  const places = /\0|\p{Surrogate}/u.test(text) ? [] : await candidatesFor(text, sources, underSource);
  if (places.length > 0 && places.every(({ path }) => !path.split('/').includes('..'))) return places;
  throw new LedgerlineError(
    'invalid',
    `${JSON.stringify(text)} is outside every source, so it is not scanned.`,
  );
}

async function candidatesFor(
  text: string,
  sources: readonly Source[],
  underSource: boolean,
): Promise<SourcePath[]> {
  if (isAbsolute(text)) return [(await locateLocal(sources, resolve(text))) ?? []].flat();
  if (!underSource) return locateByName(sources, text);
  const path = text
    .split('/')
    .filter((step) => step !== '' && step !== '.')
    .join('/');
  return sources.map((source) => ({ source, path }));
}
