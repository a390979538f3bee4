import { newId } from '@ledgerline/domain';
import type { DeviceTransfer } from '@ledgerline/domain';
import {
  claimDeviceTask,
  collectDeviceTasks,
  finishDeviceTask,
  hasClaimedDeviceTasks,
  loadDevices,
  replaceDeviceTasks,
  withLease,
} from '@ledgerline/store';
import type { DeviceRun } from '@ledgerline/store';
import { pause } from '../jobs/background';
import type { Library } from '../library';
import type { Batch } from './batch';
import { folderOfDevice } from './find-device';
import { makeFile } from './make-file';
import type { FileTask, MadeFile } from './make-file';
import { currentSync, whileRunning } from './sync-state';

const COLLECT_MS = 200;

export interface Sharing {
  /** How many files this process makes at once. */
  lanes: number;
  /** Called once the tasks can be claimed, to ask workers for help. */
  recruit?: () => Promise<unknown>;
}

/**
 * Has every transfer of a batch made, here or by a worker that helps. Helpers only leave files in the staging
 * folder, so this process alone changes what the device shows, and one that outlives it can do no harm.
 */
export async function runTransfers(
  library: Library,
  batch: Batch,
  run: DeviceRun,
  { lanes, recruit }: Sharing,
  signal: AbortSignal,
): Promise<void> {
  const { store } = library;
  const { plan, tracks, folder } = batch.survey;
  const { transfers } = plan;
  if (transfers.length === 0) return;
  const taskOf = ({ id, action, replaces }: DeviceTransfer): FileTask =>
    action === 'retag' && replaces
      ? { trackId: id, retag: replaces.path }
      : { trackId: id, choice: tracks.get(id)?.choice ?? 'copy' };
  await store.write((tx) => replaceDeviceTasks(tx, run, transfers.map(taskOf)));
  if (transfers.length > lanes) await recruit?.();

  const ended = new AbortController();
  const working = AbortSignal.any([signal, ended.signal]);
  const accept = async (position: number, made: MadeFile): Promise<void> => {
    const transfer = transfers[position];
    working.throwIfAborted();
    if (transfer) await batch.accept(transfer, made);
    if (batch.done === transfers.length) ended.abort();
  };
  const make = async (lane: number): Promise<void> => {
    while (!working.aborted) {
      const claim = await store.write((tx) => claimDeviceTask<FileTask>(tx, run, null));
      if (claim) await accept(claim.position, await makeFile(library, folder, claim.task, working));
      // One lane stays to the end, for the task of a helper that dies.
      else if (lane === 0) await pause(COLLECT_MS, working);
      else return;
    }
  };
  const collect = async (): Promise<void> => {
    for (; !working.aborted; await pause(COLLECT_MS, working)) {
      if (!(await hasClaimedDeviceTasks(store, run))) continue;
      const finished = await store.write((tx) => collectDeviceTasks<MadeFile>(tx, run));
      for (const { position, result } of finished) await accept(position, result);
    }
  };
  const loops = [collect(), ...Array.from({ length: lanes }, (_, lane) => make(lane))];
  await Promise.all(loops.map((loop) => loop.catch((error: unknown) => ended.abort(error))));
  await store.write((tx) => replaceDeviceTasks(tx, run, []));
  if (batch.done < transfers.length) working.throwIfAborted();
}

/** Makes files for the batch that another job runs, one at a time, until none is left. */
export async function helpWithTransfers(
  library: Library,
  deviceId: string,
  { recruit }: Pick<Sharing, 'recruit'>,
  signal: AbortSignal,
): Promise<void> {
  const { store } = library;
  const device = (await loadDevices(store)).find(({ id }) => id === deviceId);
  const { state, runId } = await currentSync(store, deviceId);
  if (!device || state !== 'running' || runId === null) return;
  const folder = folderOfDevice(device);
  if (!(await folder.isConnected())) return;

  const [run, holder] = [{ deviceId, runId }, `device-helper:${newId()}`];
  await withLease(store, holder, { signal }, (held) =>
    whileRunning(store, run, held, async (running) => {
      for (let isFirst = true; !running.aborted; isFirst = false) {
        const claim = await store.write((tx) => claimDeviceTask<FileTask>(tx, run, holder));
        if (!claim) return;
        if (isFirst) await recruit?.();
        const made = await makeFile(library, folder, claim.task, running);
        if (!running.aborted) await store.write((tx) => finishDeviceTask(tx, holder, claim.position, made));
      }
    }),
  );
}
