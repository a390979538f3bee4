import type { Stats } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import type { ByteSource, FileContent, ListedFile, Metadata } from '@ledgerline/domain';
import { inodeOf, stampOf, withDiskFile } from '../files/disk-file';
import { audioFingerprint } from '../fingerprint/audio-fingerprint';
import { readFileFacts } from '../read-file-facts';
import { bufferedSource } from '../reading/buffered-source';
import { UnreadableAudioError } from '../reading/unreadable-audio-error';
import { checkCopy } from './check-copy';
import { planSplices } from './plan-splices';
import { checkReplaceable, replaceFile } from './replace-file';
import { damaged, splicedBytes, TagWriteRefusal } from './splice';

export interface TagWriteOptions {
  /** The file's stamp when it was last read. A file with another is refused. */
  stamp: string | null;
  /** Finds what can be known without writing, and gives null. */
  dryRun?: boolean;
  signal?: AbortSignal;
}

/** What a scan would find in the file now. */
export interface WrittenFile extends Pick<ListedFile, 'stamp' | 'inode'> {
  content: FileContent;
}

async function contentOf(source: ByteSource): Promise<FileContent> {
  const bytes = bufferedSource(source, 'disk');
  const facts = await readFileFacts(bytes, '').catch((error: unknown) => {
    throw error instanceof UnreadableAudioError ? damaged('audio') : error;
  });
  return { size: source.size, fingerprint: await audioFingerprint(bytes), ...facts };
}

function checkUnchanged(stats: Stats, stamp: string | null): void {
  if (stats.isFile() && stampOf(stats) === stamp) return;
  throw new TagWriteRefusal('it has changed since the last scan. Scan, and write again');
}

/**
 * Gives a file's tags the values in `changes`, where null removes a field, and changes nothing else.
 * Throws a TagWriteRefusal or the file system's error, and the file is then as it was.
 */
export async function writeFileTags(
  path: string | Buffer,
  changes: Partial<Metadata>,
  { stamp, dryRun, signal }: TagWriteOptions,
): Promise<WrittenFile | null> {
  const target = await realpath(path, 'buffer');
  await checkReplaceable(target);
  const original = await stat(target);
  checkUnchanged(original, stamp);
  return withDiskFile(target, original.size, async (source) => {
    const before = await contentOf(source);
    const splices = await planSplices(bufferedSource(source, 'disk'), before, changes);
    if (dryRun) return null;
    const readBack = async (copyPath: Buffer, size: number): Promise<FileContent> => {
      const after = await withDiskFile(copyPath, size, contentOf);
      checkCopy(before, after, changes);
      return after;
    };
    const { checked, stats } = await replaceFile(
      target,
      original,
      splicedBytes(source, splices),
      readBack,
      signal,
    );
    return { content: checked, stamp: stampOf(stats), inode: inodeOf(stats) };
  });
}
