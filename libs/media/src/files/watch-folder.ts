import { realpath, stat, statfs } from 'node:fs/promises';
import { relative, sep } from 'node:path';
import { folderOf, isIgnoreMarker, nameOf, type LocalSource } from '@ledgerline/domain';
import { IgnoreRules } from './ignore-rules';
import { isScanned } from './walk';

export interface FolderChange {
  /** Under the watched folder. */
  path: string;
  /** The watch must be renewed, as it does not reach into the subfolders of a folder that just arrived. */
  isNewFolder: boolean;
}

export interface FolderWatch {
  close(): Promise<void>;
}

/** Linux's numbers for NFS, SMB, CIFS, SMB2, FUSE, 9P, Ceph and AFS, where other machines' changes raise no event. */
const REMOTE_FILE_SYSTEMS = new Set([
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546, 0x01021997, 0xc36400, 0x5346414f,
]);

/** Reports changes to audio files, playlist files, ignore files and folders. Throws where watching cannot work, so the caller can poll. */
export async function watchFolder(
  source: Pick<LocalSource, 'root' | 'ignore'>,
  onChange: (change: FolderChange) => void,
  onError: (error: Error) => void,
): Promise<FolderWatch> {
  const root = await realpath(source.root);
  const rules = IgnoreRules.of(source.ignore);
  const isLinux = process.platform === 'linux';
  if (isLinux && REMOTE_FILE_SYSTEMS.has((await statfs(root)).type))
    throw new Error('it is on a network or FUSE file system');

  const report = async (type: string, absolute: string): Promise<void> => {
    const steps = relative(root, absolute).split(sep);
    // A name that is not UTF-8 arrives garbled, so its folder is reported instead.
    const garbled = steps.findIndex((step) => step.includes('\uFFFD'));
    const changed = steps.slice(0, garbled < 0 ? undefined : garbled).join('/');
    const isMarker = isIgnoreMarker(nameOf(changed));
    const path = isMarker ? folderOf(changed) : changed;
    // What ignore files say is left to the scan, which reads those on its way.
    if (rules.skipsByName(path, !isScanned(path))) return;
    const isNewFolder =
      type === 'create' && ((await stat(absolute).catch(() => null))?.isDirectory() ?? false);
    if (isNewFolder || isMarker || garbled >= 0 || type === 'delete' || isScanned(absolute))
      onChange({ path, isNewFolder });
  };

  const { subscribe } = (await import('@parcel/watcher')).default;
  const subscription = await subscribe(
    root,
    (error, events) => {
      if (error) onError(error);
      else for (const event of events) void report(event.type, event.path);
    },
    isLinux ? { backend: 'inotify' } : {},
  );
  return { close: () => subscription.unsubscribe() };
}
