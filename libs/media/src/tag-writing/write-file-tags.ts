import type { Stats } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { EDITABLE_FIELDS, outdatedTags, sameData } from '@ledgerline/domain';
import type { ByteSource, FileContent, ListedFile, Metadata } from '@ledgerline/domain';
import { readContent } from '../facts/read-file-facts';
import { inodeOf, stampOf, withDiskFile } from '../files/disk-file';
import { UnreadableAudioError } from '../reading/audio-file';
import { bufferedSource } from '../reading/buffered-source';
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

function contentOf(source: ByteSource): Promise<FileContent> {
  return readContent(source, '').catch((error: unknown) => {
    throw error instanceof UnreadableAudioError ? damaged('audio') : error;
  });
}

function checkUnchanged(stats: Stats, stamp: string | null): void {
  if (stats.isFile() && stampOf(stats) === stamp) return;
  throw new TagWriteRefusal('it has changed since the last scan. Scan, and write again');
}

/**
 * Gives a file's tags the values in `edits`, where null removes a field, and changes only what those outdate.
 * Throws a TagWriteRefusal or the file system's error, and the file is then as it was.
 */
export async function writeFileTags(
  path: string | Buffer,
  edits: Partial<Metadata>,
  { stamp, dryRun, signal }: TagWriteOptions,
): Promise<WrittenFile | null> {
  const target = await realpath(path, 'buffer');
  await checkReplaceable(target);
  const original = await stat(target);
  checkUnchanged(original, stamp);
  return withDiskFile(target, original.size, async (source) => {
    const before = await contentOf(source);
    const changes = { ...edits, ...outdatedTags(edits, before.tags) };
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

/** A length that is estimated from the file's size moves a little with its tags. */
const DURATION_TOLERANCE = 0.01;

function sameAudio(before: FileContent, after: FileContent): boolean {
  const [was = 0, is = 0] = [before.tags.durationMs, after.tags.durationMs];
  return (
    before.fingerprint === after.fingerprint &&
    sameData({ ...before.audio, bitrate: 0 }, { ...after.audio, bitrate: 0 }) &&
    Math.abs(is - was) <= was * DURATION_TOLERANCE
  );
}

/** Refuses a copy unless it reads as the original does, but for `changes`. */
export function checkCopy(before: FileContent, after: FileContent, changes: Partial<Metadata>): void {
  if (!sameAudio(before, after)) {
    throw new TagWriteRefusal('its audio or cover would not stay the same. Edit it with another tagger');
  }
  for (const field of EDITABLE_FIELDS) {
    const [edit, found] = [changes[field], after.tags[field] ?? null];
    if (found === (edit === undefined ? (before.tags[field] ?? null) : edit)) continue;
    const shown = typeof found === 'string' ? JSON.stringify(found.slice(0, 40)) : (found ?? 'blank');
    const advice = edit === undefined ? 'Edit it with another tagger' : 'Change that edit';
    throw new TagWriteRefusal(`its ${field} would read back as ${shown}. ${advice}`);
  }
}
