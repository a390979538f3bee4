import {
  backupConcerns,
  deviceConcerns,
  GARBLED_TEXT_CONCERN,
  googleConcerns,
  hasRole,
  JOB_HISTORY,
  jobConcern,
  LedgerlineError,
  QUEUE_NAMES,
  queueConcern,
  SHEET_LINK_STREAM,
  sheetConcerns,
  sourceConcerns,
  standingFailures,
  successorConcerns,
  workerConcerns,
} from '@ledgerline/domain';
import type { Concern, JobInfo } from '@ledgerline/domain';
import { forEditors, googleStatus, latestBackupAttempt } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { listInvalidCells, statusWithSignIn } from '@ledgerline/sheet';
import { countUnclearSongs } from '@ledgerline/sources';
import {
  allowedSourceIds,
  eventsOfStreams,
  loadDevices,
  loadDeviceSync,
  loadHealth,
  loadSources,
} from '@ledgerline/store';
import { hasOpenProposals } from '../tidy';

/** Enough for all that a queue keeps, and for what waits. */
const JOBS_READ = 3 * JOB_HISTORY;

/** What needs a person, errors first. It asks Google nothing. An editor gets only the Sheet's part, which needs every source. */
export const listConcerns = forEditors(async (library, caller, queue: JobQueue): Promise<Concern[]> => {
  const { store } = library;
  if ((await allowedSourceIds(store, caller.id)) !== null) return [];
  const google = await googleStatus(library, { check: false });
  const sheet = {
    ...(await statusWithSignIn(library)),
    canCreate: google.type !== 'service_account',
    invalidCells: (await listInvalidCells(library, caller)).length,
  };
  if (!hasRole(caller, 'admin')) return sheetConcerns(sheet);

  const [sources, health] = [await loadSources(store), await loadHealth(store)];
  const needsGoogle = sheet.linked || sources.some((source) => source.kind === 'drive');
  const signIn = googleConcerns(google, needsGoogle);
  // Whatever fails for want of a sign-in is mended with it, and is not listed again.
  const isSignedIn = signIn.length === 0;
  const backup = await latestBackupAttempt(store);
  const concerns = [
    ...signIn,
    ...backupConcerns(backup?.error ?? null),
    ...sources.flatMap((source) => {
      const known = health.get(source.id);
      return known && (isSignedIn || source.kind !== 'drive') ? sourceConcerns({ ...source, ...known }) : [];
    }),
    ...sheetConcerns(isSignedIn ? sheet : { ...sheet, error: null }),
    ...successorConcerns(await countUnclearSongs(store)),
    ...((await hasOpenProposals(store)) ? [GARBLED_TEXT_CONCERN] : []),
  ];
  const deviceSyncedAt = new Map<string, string | null>();
  for (const device of await loadDevices(store)) {
    const sync = await loadDeviceSync(store, device.id);
    deviceSyncedAt.set(device.id, sync.finishedAt);
    concerns.push(...deviceConcerns(device, sync));
  }
  const linkedAt = (await eventsOfStreams(store, [SHEET_LINK_STREAM])).at(-1)?.at;
  // A failed job is no news if its cause is listed, its subject is gone, or its work was done in another way since.
  const isExplained = ({ queue: name, name: work, data, createdAt, finishedAt }: JobInfo): boolean => {
    const isLater = (at: string | null | undefined): boolean => (at ?? '') > (finishedAt ?? '');
    if (name === 'sheet-sync')
      return !sheet.linked || sheet.error !== null || [linkedAt, sheet.lastSyncAt].some(isLater);
    if (work === 'backup.run') return createdAt <= (backup?.at ?? '');
    if (!('deviceId' in data)) return false;
    const syncedAt = deviceSyncedAt.get(data.deviceId);
    return (
      syncedAt === undefined ||
      isLater(syncedAt) ||
      concerns.some(({ id }) => id === `device:${data.deviceId}`)
    );
  };
  concerns.push(...(await queueConcerns(queue, isExplained)));
  return concerns.sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
});

async function queueConcerns(queue: JobQueue, isExplained: (job: JobInfo) => boolean): Promise<Concern[]> {
  try {
    const workers = await queue.workers();
    const concerns = workerConcerns(QUEUE_NAMES.filter((name) => !workers.some((one) => one.queue === name)));
    const counts = await queue.counts();
    for (const name of QUEUE_NAMES) {
      if (counts[name].failed === 0) continue;
      const failures = standingFailures(await queue.list({ queue: name, limit: JOBS_READ }));
      concerns.push(...failures.filter((job) => !isExplained(job)).map(jobConcern));
    }
    return concerns;
  } catch (error) {
    if (error instanceof LedgerlineError) return [queueConcern(error.message)];
    throw error;
  }
}
