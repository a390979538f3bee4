import { open, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { newId, type ByteSource, type FileFacts, type FileTags, type TagChanges } from '@ledgerline/domain';
import { readFileFacts } from '../facts/read-file-facts';
import { withDiskFile } from '../files/disk-file';
import { UnreadableAudioError } from '../reading/audio-file';
import { bufferedSource } from '../reading/buffered-source';
import type { Picture } from '../tag-writing/picture';
import { planSplices } from '../tag-writing/plan-splices';
import { flushFolder } from '../tag-writing/replace-file';
import { splicedBytes, TagWriteRefusal, type Splice } from '../tag-writing/splice';

export interface CopyOptions {
  /** Given what the file's tags say, the changes to make. */
  changes: (held: FileTags) => TagChanges;
  /** Null removes the pictures, and undefined leaves them. */
  cover: Picture | null | undefined;
  signal: AbortSignal;
  /** The last chance to refuse, once the copy is whole. */
  beforeRename?: () => unknown;
}

export interface WrittenCopy {
  size: number;
  /** Why the copy has the tags that the file had, and not the changes. */
  untagged: string | null;
}

async function factsIn(source: ByteSource): Promise<FileFacts> {
  return readFileFacts(bufferedSource(source, 'disk'), '').catch((error: unknown) => {
    if (error instanceof UnreadableAudioError) return { tags: {}, audio: {} };
    throw error;
  });
}

/** Empty for a file in a format that only ffmpeg may know. */
export async function readDiskFacts(path: string | Buffer): Promise<FileFacts> {
  return withDiskFile(path, (await stat(path)).size, factsIn);
}

async function splicesFor(source: ByteSource, { changes, cover }: CopyOptions): Promise<Splice[]> {
  const facts = await factsIn(source);
  const edits = changes(facts.tags);
  const keepsCover = cover === undefined || (cover === null && !facts.audio.hasCover);
  if (keepsCover && Object.keys(edits).length === 0) return [];
  if (facts.audio.container === undefined) throw new TagWriteRefusal('its format has no place for them');
  return planSplices(bufferedSource(source, 'disk'), facts, edits, cover);
}

/**
 * Writes the file at `from` to `to` with new tags and its audio untouched, by way of a hidden file that is
 * flushed and then renamed. After a failure, `to` is as it was. The two may be the same.
 */
export async function writeCopy(
  from: string | Buffer,
  to: string,
  options: CopyOptions,
): Promise<WrittenCopy> {
  const temporary = join(dirname(to), `.ledgerline-${newId()}.tmp`);
  let untagged: string | null = null;
  try {
    await withDiskFile(from, (await stat(from)).size, async (source) => {
      const splices = await splicesFor(source, options).catch((error: unknown) => {
        if (!(error instanceof TagWriteRefusal)) throw error;
        untagged = error.message;
        return [];
      });
      const file = await open(temporary, 'wx');
      try {
        await writeFile(file, splicedBytes(source, splices), { signal: options.signal });
        await file.sync();
      } finally {
        await file.close();
      }
    });
    const { size } = await stat(temporary);
    await options.beforeRename?.();
    await rename(temporary, to);
    await flushFolder(dirname(to));
    return { size, untagged };
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw error;
  }
}
