import { stat } from 'node:fs/promises';
import { LedgerlineError, type ByteSource } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { asPicture, bufferedSource, MIB, readExtraTags, renderCover, withDiskFile } from '@ledgerline/media';
import type { Picture } from '@ledgerline/media';
import { folderCover, type TrackFiles } from '@ledgerline/sources';

/** Players with little memory skip a larger picture, or the whole file. */
const LARGEST_KEPT_BYTES = MIB;
const RESIZED_PIXELS = 1024;

/** The front cover in a file's tags: as it is if it is a modest JPEG or PNG, and else made into one. */
export async function embeddedCover(source: ByteSource): Promise<Picture | null> {
  for (const bytes of (await readExtraTags(source, { pictures: true })).pictures) {
    const kept = bytes.length <= LARGEST_KEPT_BYTES ? asPicture(bytes) : null;
    const picture = kept ?? asPicture((await renderCover(bytes, RESIZED_PIXELS)) ?? Buffer.alloc(0));
    if (picture) return picture;
  }
  return null;
}

export async function embeddedCoverAt(path: string | Buffer): Promise<Picture | null> {
  const { size } = await stat(path);
  return withDiskFile(path, size, (source) => embeddedCover(bufferedSource(source, 'disk')));
}

/** The image in the track's folder. One that cannot be read is no reason to leave the track out, but an outage is. */
export async function coverNear(library: Library, files: TrackFiles): Promise<Picture | null> {
  const cover = await folderCover(library, files).catch((error: unknown) => {
    if (error instanceof LedgerlineError && !files.isRemote) return null;
    throw error;
  });
  return cover && asPicture(cover.bytes);
}

/** Undefined while the track's file is out of reach, so that the copy keeps the cover that it has. */
export async function currentCover(library: Library, files: TrackFiles): Promise<Picture | null | undefined> {
  try {
    const file = await files.audio();
    if (!file) return undefined;
    const embedded = files.track.content?.audio.hasCover === false ? null : await file.open(embeddedCover);
    return embedded ?? (await coverNear(library, files));
  } catch (error) {
    if (error instanceof LedgerlineError) return undefined;
    throw error;
  }
}
