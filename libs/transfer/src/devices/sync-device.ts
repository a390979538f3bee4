import { availableParallelism } from 'node:os';
import {
  countTracks,
  hintOf,
  messageOf,
  NEVER_SYNCED,
  newId,
  NOTHING_SYNCED,
  Outage,
  removesMostTracks,
  sameData,
  unavailable,
} from '@ledgerline/domain';
import type {
  Device,
  DeviceProblem,
  DeviceSyncRecord,
  DeviceSyncState,
  DeviceSyncStatus,
} from '@ledgerline/domain';
import { forAdmins, startLoop, type Library } from '@ledgerline/library';
import { describeFileError } from '@ledgerline/media';
import { pause } from '@ledgerline/queue';
import { lastPosition, loadDeviceSync, saveDeviceSync, withLease } from '@ledgerline/store';
import type { Database, LeaseOptions, Store } from '@ledgerline/store';
import { checkEncoders } from '../transcoding/encode-one';
import { Batch, deviceIsFull } from './batch';
import { findDevice, folderOfDevice, notConnected } from './find-device';
import { isOutOfRoom } from './make-file';
import { changedPlaylists } from './select-tracks';
import { runTransfers, type Sharing } from './share-transfers';
import { assertRoom, surveyDevice } from './survey-device';
import { syncLease, whileRunning, type DeviceRun } from './sync-state';

export interface SyncOptions extends LeaseOptions, Partial<Sharing> {
  onProgress?: (done: number, total: number) => void;
  onProblem?: (problem: DeviceProblem) => void;
  /** Asked once no other sync of the device runs. False leaves everything as it is. */
  isWanted?: (db: Database, record: DeviceSyncRecord, device: Device) => boolean | Promise<boolean>;
  /** A worker's sync. Unless a person asked for it, it is held rather than remove most of the tracks. */
  unattended?: boolean;
  /** What becomes of the batch when `signal` aborts; cancelled unless it says otherwise. */
  stateAfterAbort?: () => DeviceSyncState;
}

type Figures = Pick<DeviceSyncStatus, 'done' | 'total' | 'counts' | 'problems'>;

const REPORT_MS = 500;

class RemovalsHeld extends Error {}

/**
 * Brings a device up to date, once no other process does. It throws if it could not start, or met
 * an outage. Otherwise the status says how it ended, and `error` why it fell short.
 */
export async function syncDevice(
  library: Library,
  given: string,
  options: SyncOptions = {},
): Promise<DeviceSyncStatus | null> {
  const { store } = library;
  const { id } = await findDevice(store, given);
  return withLease(store, syncLease(id), options, async (held) => {
    const run = { deviceId: id, runId: newId() };
    const begun = await begin(store, run, options);
    if (!begun) return null;
    const { device } = begun;

    let batch: Batch | undefined;
    let reported: Figures | undefined;
    const reporting = startLoop(library, "Saving a sync's progress", async (closed) => {
      await pause(REPORT_MS, closed);
      const figures = figuresOf(batch);
      if (closed.aborted || sameData(figures, reported)) return;
      options.onProgress?.(figures.done, figures.total);
      await update(store, run, () => (reported = figures));
    });
    const failure = await whileRunning(store, run, held, async (signal) => {
      batch = await prepare(library, begun, options, signal);
      await carryOut(library, batch, run, options, signal);
    }).then(
      () => null,
      (error: unknown) => explained(error, device),
    );
    await reporting.close();

    const aborted = options.signal?.aborted ? (options.stateAfterAbort?.() ?? 'cancelled') : null;
    const isHeld = failure instanceof RemovalsHeld;
    const ending = {
      ...figuresOf(batch),
      state: failure ? (aborted ?? (isHeld ? 'held' : 'failed')) : 'done',
      error: failure && messageOf(failure),
      hint: hintOf(failure),
      finishedAt: new Date().toISOString(),
    } as const;
    const record = await update(store, run, ({ state, again, asked }) => {
      // Whoever stopped the batch has said what state it is in.
      if (state !== 'running') return { ...ending, state, error: null };
      // The device is not at fault, so the workers go on with it as soon as they can.
      if (failure instanceof Outage && !aborted) return { ...ending, state: 'waiting', again: false };
      const next = again ? 'waiting' : ending.state;
      return {
        ...ending,
        state: next,
        ...(aborted && { error: null }),
        again: false,
        asked: asked && next === 'waiting',
      };
    });
    if (failure && !isHeld && (!batch || failure instanceof Outage)) throw failure;
    return { startedAt: record?.startedAt ?? null, ...ending };
  });
}

export const syncDeviceNow = forAdmins((library, _caller, given: string, options?: SyncOptions) =>
  syncDevice(library, given, options),
);

interface Begun {
  device: Device;
  asked: boolean;
}

async function begin(
  store: Store,
  { deviceId, runId }: DeviceRun,
  { isWanted, unattended }: SyncOptions,
): Promise<Begun | null> {
  const seen = await findDevice(store, deviceId);
  if (!(await folderOfDevice(seen).isConnected())) throw notConnected(seen);
  return store.write(async (tx) => {
    const device = await findDevice(tx, deviceId);
    const record = await loadDeviceSync(tx, deviceId);
    if (isWanted && !(await isWanted(tx, record, device))) return null;
    const asked = !unattended || !device.auto || record.asked === true;
    const start = { runId, position: await lastPosition(tx), startedAt: new Date().toISOString() };
    await saveDeviceSync(tx, deviceId, { ...NEVER_SYNCED, ...start, state: 'running', asked });
    return { device, asked };
  });
}

/** Everything that can be known to go wrong is found before the first file is touched. */
async function prepare(
  library: Library,
  { device, asked }: Begun,
  { onProblem }: SyncOptions,
  signal: AbortSignal,
): Promise<Batch> {
  await folderOfDevice(device).clearStaging();
  const survey = await surveyDevice(library, device, signal);
  if (!asked && removesMostTracks(survey.plan, survey.own)) {
    const [removed, held] = [countTracks(survey.plan.removals), countTracks(survey.own)];
    throw new RemovalsHeld(
      `It would remove ${removed} of the ${held} tracks on "${device.name}", so nothing was changed. Sync it yourself if that is meant.`,
    );
  }
  assertRoom(survey);
  const transcodes = survey.plan.transfers.filter(({ action }) => action === 'transcode');
  await checkEncoders(
    library,
    transcodes.flatMap(({ id }) => survey.tracks.get(id)?.choice ?? []),
  );
  return new Batch(survey, onProblem);
}

async function carryOut(
  library: Library,
  batch: Batch,
  run: DeviceRun,
  options: SyncOptions,
  signal: AbortSignal,
): Promise<void> {
  const { survey } = batch;
  const { folder, plan, own, isManifestStale } = survey;
  const changes = [
    plan.removals,
    plan.renames,
    plan.transfers,
    changedPlaylists(survey, new Map(own.map(({ id, path }) => [id, path]))),
  ];
  if (!isManifestStale && changes.every((list) => list.length === 0)) return;

  const finish = async (): Promise<void> => {
    await batch.writePlaylists();
    await batch.tidy();
  };
  try {
    await batch.remove(signal);
    await folder.openStaging();
    await batch.rename(signal);
    await runTransfers(
      library,
      batch,
      run,
      { lanes: options.lanes ?? availableParallelism(), recruit: options.recruit },
      signal,
    );
    await finish();
  } catch (error) {
    // A batch that stops early still leaves playlists that name what is there, if it can.
    if (await mayStillWrite(library.store, run)) await finish().catch(() => undefined);
    throw error;
  } finally {
    if (await mayStillWrite(library.store, run)) await folder.clearStaging().catch(() => undefined);
  }
  if (batch.unreachable === 0) return;
  throw unavailable(
    `The sources of some tracks could not be reached (${batch.unreachable}), and all else is on the device. Sync again when they are back.`,
  );
}

/** False once the lease was lost and another sync has begun. */
async function mayStillWrite(store: Store, { deviceId, runId }: DeviceRun): Promise<boolean> {
  const record = await loadDeviceSync(store, deviceId).catch(() => null);
  return record !== null && (record.runId ?? runId) === runId;
}

function figuresOf(batch: Batch | undefined): Figures {
  if (!batch) return { done: 0, total: 0, counts: NOTHING_SYNCED, problems: [] };
  const { done, counts, problems, survey } = batch;
  return { done, total: survey.plan.transfers.length, counts: { ...counts }, problems: [...problems] };
}

function explained(error: unknown, { name, path }: Device): Error {
  if (isOutOfRoom(error)) return deviceIsFull(name);
  if (error instanceof Error && !('syscall' in error)) return error;
  return unavailable(
    `Cannot use "${name}" at ${path}: ${describeFileError(error)}. Check that it is plugged in and writable.`,
  );
}

/** Does nothing once the record is another batch's, or the device was removed. */
function update(
  store: Store,
  { deviceId, runId }: DeviceRun,
  change: (record: DeviceSyncRecord) => Partial<DeviceSyncRecord>,
): Promise<DeviceSyncRecord | null> {
  return store.write(async (tx) => {
    const record = await loadDeviceSync(tx, deviceId);
    if (record.runId !== runId) return null;
    await saveDeviceSync(tx, deviceId, { ...record, ...change(record) });
    return record;
  });
}
