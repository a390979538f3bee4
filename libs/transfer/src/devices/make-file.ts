import { copyFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { codeOf, LedgerlineError, messageOf, newId, Outage, type EncodingChoice } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { writeCopy, type DeviceFolder, type WrittenCopy } from '@ledgerline/media';
import { driverOf } from '@ledgerline/sources';
import { loadHealth, loadSources, loadTracks } from '@ledgerline/store';
import { explainWriteFailure } from '../transcoding/destination';
import { encodeTrack } from '../transcoding/encode-track';
import { retagCopy } from '../transcoding/retag-copy';
import { withWorkFolder } from '../transcoding/work-folder';

/** `retag` is the path under the device of the file whose audio is kept. */
export type FileTask = { trackId: string; choice: EncodingChoice } | { trackId: string; retag: string };

export type MadeFile =
  | { staged: string; size: number; warning: string | null }
  | { failure: string; cause: 'full' | 'unreachable' | 'other' };

export function isOutOfRoom(error: unknown): boolean {
  return codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT';
}

/** Makes one whole file in the device's staging folder, or says why it could not. An outage is thrown. */
export async function makeFile(
  library: Library,
  folder: DeviceFolder,
  task: FileTask,
  signal: AbortSignal,
): Promise<MadeFile> {
  const { trackId } = task;
  const staged = `${newId()}.part`;
  const out = folder.stagedPath(staged);
  try {
    const { size, untagged } = await ('retag' in task
      ? retagged(library, trackId, folder.pathOf(task.retag), out, signal)
      : encodeTrack(library, { trackId }, task.choice, out, { signal }));
    return { staged, size, warning: untagged && `It was written without the library's tags: ${untagged}.` };
  } catch (error) {
    if (error instanceof Outage) throw error;
    const cause = isOutOfRoom(error)
      ? 'full'
      : (await isSourceAway(library, trackId, error))
        ? 'unreachable'
        : 'other';
    return { failure: messageOf(error), cause };
  }
}

/** The work is done in the cache, so that the device is written to once. */
function retagged(
  library: Library,
  trackId: string,
  path: string,
  out: string,
  signal: AbortSignal,
): Promise<WrittenCopy> {
  return withWorkFolder(library, async (work) => {
    const copy = join(work, `copy${extname(path)}`);
    await copyFile(path, copy);
    const { untagged } = await retagCopy(library, trackId, copy, signal);
    const unchanged = { changes: () => ({}), cover: undefined, signal };
    const { size } = await writeCopy(copy, out, unchanged).catch(explainWriteFailure(out, signal));
    return { size, untagged };
  });
}

/** Tells a source that is out of reach from one file that is bad. */
async function isSourceAway({ store }: Library, trackId: string, error: unknown): Promise<boolean> {
  const track = (await loadTracks(store, [trackId])).get(trackId);
  const source = (await loadSources(store)).find(({ id }) => id === track?.place.sourceId);
  if (!track || !source || !(error instanceof LedgerlineError)) return false;
  if ((await loadHealth(store)).get(source.id)?.state === 'offline') return true;
  return driverOf(source).isAway(source, track.place, error);
}
