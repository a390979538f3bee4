import { isAbsolute, resolve } from 'node:path';
import { actorOf, allowsSource, cleanText, forbidden, hasRole, invalid, notFound } from '@ledgerline/domain';
import type { Caller, ScanCounts, ScanTarget, Source } from '@ledgerline/domain';
import { forAdmins, forEditors, forListeners, locateByName, locateLocal } from '@ledgerline/library';
import type { Library, SourcePath } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { allowedSourceIds, loadAllowedSources, loadScan, nextScan, type ScanState } from '@ledgerline/store';
import { GATHERING_MS, queueScan } from '../driver/scan-queue';

export interface ScanWish {
  sourceId?: string;
  /** Absolute local paths, or `SOURCE NAME/path`. With `sourceId`, relative paths lie under that source. */
  paths?: readonly string[];
  allowEmpty?: boolean;
}

export interface ScanStatus {
  jobId: string;
  state: ScanState;
  requestedAt: string;
  finishedAt: string | null;
  counts: ScanCounts | null;
  error: string | null;
}

/** Asks a scanner worker for a scan, which a burst of requests joins. */
export const requestScan = forEditors((library, caller, queue: JobQueue, wish: ScanWish = {}) =>
  askForScan(library, caller, queue, wish, GATHERING_MS),
);

/** The same for someone who waits for it. */
export const requestScanAtOnce = forAdmins((library, caller, queue: JobQueue, wish: ScanWish) =>
  askForScan(library, caller, queue, wish, 0),
);

export const isScanDue = forListeners(async ({ store }) => (await nextScan(store)) !== null);

/** It adds no source, and refuses a path outside the caller's. */
async function askForScan(
  library: Library,
  caller: Caller,
  queue: JobQueue,
  wish: ScanWish,
  delayMs: number,
): Promise<{ jobId: string }> {
  if (wish.allowEmpty && !hasRole(caller, 'admin')) {
    throw forbidden(
      "allowEmpty can hide a whole source, so it needs an admin's token. Leave it out, or ask an admin.",
    );
  }
  const sources = await loadAllowedSources(library.store, caller.id);
  const chosen = sources.filter((source) => wish.sourceId === undefined || source.id === wish.sourceId);
  if (wish.sourceId !== undefined && chosen.length === 0) {
    throw notFound(`There is no source with the id ${JSON.stringify(wish.sourceId)}.`);
  }
  const places: SourcePath[] = wish.paths?.length ? [] : chosen.map((source) => ({ source, path: '' }));
  for (const path of wish.paths ?? [])
    places.push(...(await placesOf(path, chosen, wish.sourceId !== undefined)));
  const targets = places.map(({ source, path }): ScanTarget => ({
    sourceId: source.id,
    paths: [path],
    allowEmpty: wish.allowEmpty,
  }));
  const request = { targets, actor: actorOf(caller) };
  return { jobId: await queueScan(library, queue, request, delayMs) };
}

/** Requests are merged, so a scan may take in sources that the user lacks. It then tells only its state. */
export const getScan = forEditors(async ({ store }, caller, jobId: string): Promise<ScanStatus> => {
  const scan = await loadScan(store, cleanText(jobId) ?? '');
  if (!scan) throw notFound(`There is no recent scan with the id ${JSON.stringify(jobId)}.`);
  const { id, state, requestedAt, finishedAt, counts, error } = scan;
  const allowed = await allowedSourceIds(store, caller.id);
  const isOpen = scan.request.targets.every(({ sourceId }) => allowsSource(allowed, sourceId));
  return {
    jobId: id,
    state,
    requestedAt,
    finishedAt,
    ...(isOpen ? { counts, error } : { counts: null, error: null }),
  };
});

async function placesOf(
  text: string,
  sources: readonly Source[],
  underSource: boolean,
): Promise<SourcePath[]> {
  const places = /\0|\p{Surrogate}/u.test(text) ? [] : await candidatesFor(text, sources, underSource);
  if (places.length > 0 && places.every(({ path }) => !path.split('/').includes('..'))) return places;
  throw invalid(`${JSON.stringify(text)} is outside every source, so it is not scanned.`);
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
