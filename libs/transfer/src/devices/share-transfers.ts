import type { DeviceTransfer } from '@ledgerline/domain';
import { helpWithTasks, leadTasks, type Leading, type Library } from '@ledgerline/library';
import { loadDevices } from '@ledgerline/store';
import type { Batch } from './batch';
import { folderOfDevice } from './find-device';
import { makeFile, type FileTask, type MadeFile } from './make-file';
import { currentSync, syncLease, whileRunning, type DeviceRun } from './sync-state';

export type Sharing = Pick<Leading<FileTask, MadeFile>, 'lanes' | 'recruit'>;

/**
 * Has every transfer of a batch made, here or by a worker that helps. Helpers only leave files in the staging
 * folder, so this process alone changes what the device shows.
 */
export function runTransfers(
  library: Library,
  batch: Batch,
  { deviceId, runId }: DeviceRun,
  { lanes, recruit }: Sharing,
  signal: AbortSignal,
): Promise<void> {
  const { plan, tracks, folder } = batch.survey;
  const taskOf = ({ id, action, replaces }: DeviceTransfer): FileTask =>
    action === 'retag' && replaces
      ? { trackId: id, retag: replaces.path }
      : { trackId: id, choice: tracks.get(id)?.choice ?? 'copy' };
  const leading: Leading<FileTask, MadeFile> = {
    tasks: plan.transfers.map(taskOf),
    lanes,
    recruit,
    perform: (task, working) => makeFile(library, folder, task, working),
    accept: (position, made) => batch.accept(plan.transfers[position] as DeviceTransfer, made),
  };
  return leadTasks(library.store, { work: syncLease(deviceId), runId }, leading, signal);
}

/** Makes files for the batch that another job runs, until none is left. */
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

  let recruiting: Promise<unknown> | undefined;
  const make = async (task: FileTask, held: AbortSignal): Promise<MadeFile> => {
    await (recruiting ??= recruit?.());
    return makeFile(library, folder, task, held);
  };
  await whileRunning(store, { deviceId, runId }, signal, (running) =>
    helpWithTasks(store, { work: syncLease(deviceId), runId }, make, running),
  );
}
